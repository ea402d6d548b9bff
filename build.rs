//! Names the builds that have native code, as `cfg(native_code)`.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(native_code)");
    let is_x86_64 = env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|arch| arch == "x86_64");
    if is_x86_64 && env::var_os("CARGO_FEATURE_JIT").is_some() {
        println!("cargo::rustc-cfg=native_code");
    }
}
