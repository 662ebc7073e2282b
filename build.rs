//! The binary carries these folders, so a file added to one of them calls for a new build.

fn main() {
    for folder in ["lowl", "sir", "tapes"] {
        println!("cargo::rerun-if-changed={folder}");
    }
}
