//! Finds, in translated source, what some stacks are known to refuse or to run slowly.

use super::parse;
use naga::back::hlsl;

pub(crate) fn to_hlsl(module: &naga::Module, info: &naga::valid::ModuleInfo) -> String {
    let mut text = String::new();
    let (options, pipeline) = (hlsl::Options::default(), hlsl::PipelineOptions::default());
    let reflection = hlsl::Writer::new(&mut text, &options, &pipeline).write(module, info, None).unwrap();
    assert!(reflection.entry_point_names.iter().all(Result::is_ok));
    text
}

/// FXC refuses a store at a variable index, unless that is into a variable which is itself an array.
pub(crate) fn stores_that_fxc_refuses(hlsl: &str) -> Vec<&str> {
    let is_array = |name: &str| {
        let declares = |line: &str| {
            let Some((before, after)) = line.split_once(&format!(" {name}[")) else { return false };
            let is_type = |word: &str| word.chars().all(|c| c.is_alphanumeric() || c == '_');
            after.starts_with(|c: char| c.is_ascii_digit())
                && before.split_whitespace().next().is_some()
                && before.split_whitespace().all(is_type)
        };
        hlsl.lines().any(declares)
    };
    let is_texture = |name: &str| hlsl.lines().any(|line| line.starts_with("RWTexture") && line.contains(name));
    let is_refused = |line: &&str| {
        let Some((target, _)) = line.split_once(" = ") else { return false };
        let mut parts = target.split('[');
        let name = parts.next().unwrap_or_default();
        let is_variable: Vec<bool> = parts.map(|index| !index.starts_with(|c: char| c.is_ascii_digit())).collect();
        let is_store = !name.contains([' ', '(']) && is_variable.contains(&true) && !is_texture(name);
        is_store && (name.contains('.') || target.contains("].") && !is_variable[0] || !is_array(name))
    };
    hlsl.lines().map(str::trim).filter(is_refused).collect()
}

/// Finds atomic loads and stores, each of which can become an interlocked operation on Direct3D.
pub(crate) fn atomic_loads_and_stores(msl: &str) -> Vec<&str> {
    msl.lines().filter(|line| line.contains("atomic_load") || line.contains("atomic_store")).collect()
}

/// On Direct3D 12, `num_workgroups` is 0 in an indirect dispatch unless wgpu validates indirect calls.
pub(crate) fn reads_num_workgroups(module: &naga::Module) -> bool {
    let builtin = Some(naga::Binding::BuiltIn(naga::BuiltIn::NumWorkGroups));
    let in_struct = |ty: &naga::Type| match &ty.inner {
        naga::TypeInner::Struct { members, .. } => members.iter().any(|member| member.binding == builtin),
        _ => false,
    };
    let mut arguments = module.entry_points.iter().flat_map(|entry| &entry.function.arguments);
    arguments.any(|argument| argument.binding == builtin || in_struct(&module.types[argument.ty]))
}

#[test]
fn the_search_finds_num_workgroups() {
    let reads = |argument: &str| {
        let entry = format!(
            "struct Ids {{ @builtin(num_workgroups) n: vec3u }} @compute @workgroup_size(1) fn main({argument}) {{}}"
        );
        reads_num_workgroups(&parse(&entry).0)
    };
    assert_eq!(["", "ids: Ids", "@builtin(num_workgroups) n: vec3u"].map(reads), [false, true, true]);
}

#[test]
fn the_search_finds_each_hazard() {
    let count = |statement: &str| {
        let (module, info) = parse(&format!(
            "struct Holder {{ list: array<f32, 4>, vector: vec4f }}
            var<private> holder: Holder;
            var<private> list: array<f32, 4>;
            @group(0) @binding(0) var<storage, read_write> counter: atomic<u32>;
            @compute @workgroup_size(1) fn main(@builtin(local_invocation_index) i: u32) {{
                var vector = vec4f(0);
                {statement};
            }}"
        ));
        let metal = naga::back::msl::Options { lang_version: (2, 1), ..Default::default() };
        let (msl, _) = naga::back::msl::write_string(&module, &info, &metal, &Default::default()).unwrap();
        stores_that_fxc_refuses(&to_hlsl(&module, &info)).len() + atomic_loads_and_stores(&msl).len()
    };
    for refused in ["vector[i] = 1", "holder.list[i] = 1", "holder.vector[i] = 1", "atomicStore(&counter, i)"] {
        assert_eq!(count(refused), 1, "{refused}");
    }
    for taken in ["list[i] = vector[i]", "holder.list[2] = holder.list[i]", "atomicAdd(&counter, i)"] {
        assert_eq!(count(taken), 0, "{taken}");
    }
}
