// Culls one instance of a scene by its bounds. The instance is whole, or gone, or its nodes go on to `cull_clusters`.

@group(0) @binding(23) var<storage, read> matrices: array<mat4x4f>;
@group(0) @binding(24) var<storage, read_write> fenwick_trees: array<atomic<u32>>;
@group(0) @binding(25) var out_volumes: texture_storage_2d<rgba32uint, write>;

fn flushed(value: vec4f) -> vec4f {
    let pinned = wgpu_clip_pin4(value);
    return select(pinned, vec4f(0), abs(pinned) < vec4f(WGPU_CLIP_TINY));
}

// Takes a row of the world's volume to a mesh's space. `to_model` in `src/math/matrix.rs` defines the rounding.
fn to_model(row: u32, matrix_rows: mat4x4f) -> vec4f {
    let plane = bitcast<vec4f>(uniforms.volume[row]);
    let first_half = flushed(flushed(plane.x * matrix_rows[0]) + flushed(plane.y * matrix_rows[1]));
    let second_half = flushed(flushed(plane.z * matrix_rows[2]) + vec4f(0, 0, 0, plane.w));
    let sum = flushed(first_half + second_half);
    return flushed(sum * wgpu_clip_inverse_size(sum));
}

// The plane that an exempt instance gets. Everything is inside the volume's own planes, and outside its cutaway's.
fn idle_plane(row: u32) -> vec4f {
    return vec4f(0, 0, 0, select(0.0, -1.0, ((cutaway_rows(0u) >> row) & 1u) == 1u));
}

// Stores the instance's volume, which the later stages read through `volume_row`.
fn store_rows(number: u32, matrix_rows: mat4x4f, is_exempt: bool) {
    for (var place = 0u; place < no_unroll(WGPU_CLIP_PLANES + INSTANCE_EXTRA_ROWS); place++) {
        let is_plane = place < WGPU_CLIP_PLANES;
        let row = select(place - WGPU_CLIP_PLANES + SCREEN_ROWS, place, is_plane);
        var value = select(to_model(row, matrix_rows), idle_plane(row), is_plane && is_exempt);
        value = select(value, matrix_rows[0], row == MATRIX_ROWS);
        value = select(value, matrix_rows[1], row == MATRIX_ROWS + 1u);
        value = select(value, matrix_rows[2], row == MATRIX_ROWS + 2u);
        textureStore(out_volumes, instance_texel(number, row), bitcast<vec4u>(value));
    }
}

fn run(number: u32) {
    if number >= params.instance_count {
        return;
    }
    let instance = instances[number];
    if instance.slot_count == 0u {
        return;
    }
    wgpu_clip_zero = params.zero;
    let matrix_rows = transpose(matrices[number]);
    for (var i = 0u; i < WGPU_CLIP_PLANES; i++) {
        wgpu_clip_planes[i] = select(to_model(i, matrix_rows), idle_plane(i), instance.is_exempt == 1u);
    }
    // The section of an instance that is a whole solid matters only where some of it is kept.
    let outcome = box_outcome(number, instance.first_box, instance.solid != NO_SOLID);

    // Where faces are culled, no instance can be drawn as it is.
    if outcome == ACCEPTED && !CULLS {
        atomicAdd(&ranges[0].outcomes[ACCEPTED], instance.slot_count);
        if SURFACES {
            fenwick_add(bucket_tree(instance), instance.draw_slot, 1u);
        }
    } else if outcome != REJECTED {
        store_rows(number, matrix_rows, instance.is_exempt == 1u);
        fenwick_add(node_tree(), number, nodes_of(instance));
        reserve(nodes_of(instance), params.node_count);
    }
}
