//! Imports run only downwards through the layers of `docs/internals/architecture.md`.

use std::fs;
use std::path::Path;

use crate::support::{files_below, root};

/// The top-level modules from the lowest up. Each may use only those that come before it.
#[rustfmt::skip]
const ORDER: &[&str] = &[
    "word", "time", "tape", "source", "diagnostic", "files",
    "machine",
    "compilers",
    "operator",
    "systems", "catalogue", "lowl",
    "tools", "debug", "script",
    "host",
    "browser", "console", "cli",
];

/// What reaches the host's files, clock, threads or terminal.
const HOST_ONLY: &[&str] = &[
    "std::fs",
    "std::env",
    "std::process",
    "std::thread",
    "Instant",
    "SystemTime",
    "io::stdin",
    "io::stdout",
    "io::stderr",
    "println!",
];

fn rank(module: &str) -> Option<usize> {
    // The crate's root passes this one on from the compilers.
    let module = if module == "sir" { "compilers" } else { module };
    ORDER.iter().position(|&known| known == module)
}

/// Each file of the product: its path, the rank of its module, and its text without its tests.
fn sources() -> Vec<(String, usize, String)> {
    let source = |path: &Path| {
        let name = path.strip_prefix(root("src")).unwrap().to_str().unwrap();
        let module = name.split(['/', '\\', '.']).next().unwrap();
        if ["lib", "main"].contains(&module) || name.contains("tests") {
            return None;
        }
        let text = fs::read_to_string(path).unwrap();
        let product = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let code = product
            .lines()
            .filter(|l| !l.trim_start().starts_with("//"));
        let rank = rank(module).unwrap_or_else(|| panic!("{module} is in no layer"));
        Some((name.to_owned(), rank, code.collect::<Vec<_>>().join("\n")))
    };
    let paths = files_below(&root("src"), "rs");
    paths.iter().filter_map(|path| source(path)).collect()
}

/// The top-level modules named by what follows `crate::`.
fn modules(path: &str) -> Vec<&str> {
    let names = match path.strip_prefix('{') {
        Some(list) => list.split(';').next().unwrap().split(',').collect(),
        None => vec![path],
    };
    let is_end = |c: char| !c.is_alphanumeric() && c != '_';
    let first_words = names.iter().map(|name| name.trim().split(is_end).next());
    first_words.flatten().collect()
}

#[test]
fn no_module_uses_one_above_it() {
    let mut imports = 0;
    for (name, own, text) in sources() {
        for used in text.split("crate::").skip(1).flat_map(modules) {
            assert!(rank(used) <= Some(own), "{name} uses {used}");
            imports += 1;
        }
    }
    assert!(imports > 500, "only {imports} imports were found");
}

#[test]
fn nothing_below_the_host_reaches_files_clocks_or_the_terminal() {
    for (name, own, text) in sources() {
        let found = HOST_ONLY.iter().find(|&&word| text.contains(word));
        assert!(
            Some(own) >= rank("host") || found.is_none(),
            "{name}: {found:?}"
        );
    }
}
