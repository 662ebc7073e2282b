//! The folders of the source tree that the library carries, each with its path.

use include_dir::{Dir, include_dir};

#[cfg(not(all(feature = "browser", target_family = "wasm")))]
pub(super) static FOLDERS: [(&str, Dir<'static>); 5] = [
    ("aleph", include_dir!("$CARGO_MANIFEST_DIR/aleph")),
    ("lowl", include_dir!("$CARGO_MANIFEST_DIR/lowl")),
    ("sir", include_dir!("$CARGO_MANIFEST_DIR/sir")),
    ("symbols", include_dir!("$CARGO_MANIFEST_DIR/symbols")),
    ("tapes", include_dir!("$CARGO_MANIFEST_DIR/tapes")),
];

/// The page in `web/` has to be small, and never rebuilds a tape. It carries only the tapes, the
/// run-time library, the transput experiment, and one long program to be translated.
#[cfg(all(feature = "browser", target_family = "wasm"))]
#[rustfmt::skip]
pub(super) static FOLDERS: [(&str, Dir<'static>); 6] = [
    ("lowl", Dir::new("", &[include_dir::DirEntry::File(
        include_dir::File::new("algebra.lowl", include_bytes!("../../../lowl/algebra.lowl")),
    )])),
    ("sir/aleph", include_dir!("$CARGO_MANIFEST_DIR/sir/aleph")),
    ("sir/runtime", include_dir!("$CARGO_MANIFEST_DIR/sir/runtime")),
    ("sir/shared", include_dir!("$CARGO_MANIFEST_DIR/sir/shared")),
    ("sir/transput", include_dir!("$CARGO_MANIFEST_DIR/sir/transput")),
    ("tapes", include_dir!("$CARGO_MANIFEST_DIR/tapes")),
];
