//! How this process decodes the user's files. A face may choose that once, before it reads any.

use std::sync::OnceLock;

use crate::tape::Decoding;

static CHOSEN: OnceLock<Decoding> = OnceLock::new();

/// Only the first choice counts.
pub(crate) fn choose(decoding: Decoding) {
    CHOSEN.get_or_init(|| decoding);
}

pub(super) fn chosen() -> Decoding {
    CHOSEN.get().copied().unwrap_or_default()
}
