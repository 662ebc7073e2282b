//! Finding the self-loading tape that a user has named.

use std::path::Path;
use std::sync::LazyLock;

use crate::files;
use crate::operator::Error;
use crate::systems::{self, System};
use crate::tape::{self, Tape, sniff};

/// The built-in system that a command line means by `path`. A file of that name comes first.
pub(crate) fn built_in(path: &Path) -> Option<&'static System> {
    systems::find(path.to_str()?).filter(|_| !path.is_file())
}

/// Reads a file that is to be loaded. If it is text, the error names the command that takes it.
pub(crate) fn read_binary(path: &Path) -> Result<Tape, Error> {
    let not_binary = || Error::NotBinary {
        file: files::name(path),
        advice: advice(path),
    };
    match Tape::read(path) {
        Ok(tape) if sniff::is_source_text(tape.rows()) => Err(not_binary()),
        Err(tape::Error::Character { .. }) => Err(not_binary()),
        read => Ok(read?),
    }
}

fn advice(path: &Path) -> &'static str {
    static FOR_SYSTEMS: LazyLock<Vec<(&System, String)>> = LazyLock::new(|| {
        let advice = |system: &System| format!("run it with `e903 {}`", system.name);
        systems::all().map(|s| (s, advice(s))).collect()
    });
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    let extension = extension.to_str().unwrap_or_default();
    let system = (FOR_SYSTEMS.iter()).find(|(system, _)| system.extensions.contains(&extension));
    match (extension, system) {
        (_, Some((_, advice))) => advice,
        ("sir", _) => "assemble it with `e903 asm`",
        ("lowl", _) => "run it with `e903 lowl run`, or make a tape with `e903 lowl build`",
        _ => {
            "source text goes to the command for its language, such as `e903 asm` or \
             `e903 script`, and a program's data to --reader"
        }
    }
}
