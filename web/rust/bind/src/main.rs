//! `bind MODULE FOLDER` does what the `wasm-bindgen` command would. Built from our lock file, it always has the engine's version.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().collect();
    let [_, module, folder] = arguments.as_slice() else { return Err("usage: bind MODULE FOLDER".into()) };
    let mut bindgen = wasm_bindgen_cli_support::Bindgen::new();
    Ok(bindgen
        .input_path(module)
        .web(true)?
        .typescript(true)
        .reset_state_function(true)
        .remove_name_section(true)
        .omit_default_module_path(true)
        .generate(folder)?)
}
