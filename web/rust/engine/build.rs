fn main() {
    // The default of 1 MiB would run out before the browser's own stack does. Pages that are not reached cost nothing.
    if std::env::var("CARGO_CFG_TARGET_FAMILY").is_ok_and(|family| family == "wasm") {
        println!("cargo::rustc-link-arg=-zstack-size={}", 12 << 20);
    }
}
