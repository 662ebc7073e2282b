//! The binary carries these folders, so a file added to one of them calls for a new build.

fn main() {
    for folder in ["aleph", "lowl", "sir", "symbols", "tapes"] {
        println!("cargo::rerun-if-changed={folder}");
    }

    // The fast path must know whether the compiler will turn its tail calls into jumps, and whether
    // a quick build matters more than a quick run.
    println!("cargo::rustc-check-cfg=cfg(unoptimised, debug_build)");
    if std::env::var("PROFILE").is_ok_and(|profile| profile == "debug") {
        println!("cargo::rustc-cfg=debug_build");
    }
    if std::env::var("OPT_LEVEL").is_ok_and(|level| level == "0") {
        println!("cargo::rustc-cfg=unoptimised");
    }
}
