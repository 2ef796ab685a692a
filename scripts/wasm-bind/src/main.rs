//! `wasm-bind FILE FOLDER` does what `wasm-bindgen --target web` does, and builds in a fraction of the time.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [file, folder] = &arguments[..] else { return Err("give a .wasm file, and a folder to write to".into()) };
    let mut bindgen = wasm_bindgen_cli_support::Bindgen::new();
    Ok(bindgen.input_path(file).out_name("page").web(true)?.omit_default_module_path(false).generate(folder)?)
}
