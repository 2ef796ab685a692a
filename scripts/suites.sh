# Sourced after common.sh: names the parts of the test suite, and the settings that make them quick.

# The clipper against the CPU reference, on every kind of input. Each adapter runs at least these.
CORE_TESTS=(
    contract::every_kind contract::world_space contract::what_is_inside contract::a_vertex_on_a_plane
    contract::invalid_triangles contract::an_overflow
)

# Slow tests are marked as ignored. So are these, which need files or a browser that `.ci/run` provides.
WITH_SLOW_TESTS=(--include-ignored --skip=public_meshes:: --skip=tests::browser::)

# These use no adapter, so one run of them is enough.
WITHOUT_CPU_TESTS=(--skip=damaged:: --skip=planar:: --skip=rational::cohen --skip=tests::translation:: --skip=tests::agreement::)

# Lavapipe compiles twice as fast with four lanes in place of eight, and without LLVM's own passes. Mesa's, which are
# those that regroup arithmetic, still run. Its cache must not mix the two.
quick() { LP_NATIVE_VECTOR_WIDTH=128 GALLIVM_PERF=nopt MESA_SHADER_CACHE_DIR="$target/quick-cache" "$@"; }

# on DRIVER COMMAND...: runs the command on lavapipe, new_lavapipe or swiftshader.
on() { quick on_driver "$($1)" "${@:2}"; }

# The arguments of these two go to the test programs.
library_tests() { cargo test --quiet --test library -- "$@"; }
other_tests() { cargo test --quiet --lib --test command --test 'released-*' --examples -- "$@"; }

doc_tests() { cargo test --quiet --doc; }
