//! Sets the size of the stack here, where a user's `RUSTFLAGS` cannot replace it.

fn main() {
    // The default 1 MiB is too little for terms nested to the limit.
    if std::env::var("CARGO_CFG_TARGET_FAMILY").is_ok_and(|family| family == "wasm") {
        println!("cargo::rustc-link-arg=-zstack-size=16777216");
    }
}
