//! Runs the examples in README.md and docs/.
//!
//! Each page gets a scratch folder holding copies of the sources and tapes. A block opened
//! with `file=NAME` after its language is written there. In a `console` block each `$ ` line is a
//! command, and the lines after it are all that it prints on standard output and standard error; a
//! line `...` stands for any lines. Other blocks are not run.
//!
//! Set `PAGE` to part of a page's name to run that page alone.

mod shell;

use std::fs;
use std::path::Path;

use shell::Shell;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// A fenced block: the line it opens on, what follows the fence there, and its lines.
struct Block<'a> {
    line: usize,
    info: &'a str,
    lines: Vec<&'a str>,
}

fn blocks(page: &str) -> Vec<Block<'_>> {
    let mut blocks = Vec::new();
    let mut lines = page.lines().zip(1..);
    while let Some((text, line)) = lines.next() {
        if let Some(info) = text.strip_prefix("```") {
            let inside = lines.by_ref().map(|(text, _)| text);
            let lines = inside.take_while(|&text| text != "```").collect();
            blocks.push(Block { line, info, lines });
        }
    }
    blocks
}

/// Whether `printed` is what `shown` shows. Spaces that end a line cannot be seen, so do not count.
fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match (shown, printed) {
        (["...", rest @ ..], _) => (0..=printed.len()).any(|skip| matches(rest, &printed[skip..])),
        ([a, shown @ ..], [b, printed @ ..]) => {
            a.trim_end() == b.trim_end() && matches(shown, printed)
        }
        _ => shown.iter().chain(printed).all(|line| line.is_empty()),
    }
}

fn copy_folder(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).into_iter().flatten() {
        let entry = entry.unwrap();
        if entry.path().is_dir() {
            copy_folder(&entry.path(), &to.join(entry.file_name()));
        } else {
            fs::copy(entry.path(), to.join(entry.file_name())).unwrap();
        }
    }
}

/// Runs a page's commands. Returns their number, and a report on each that is shown wrongly.
fn check(name: &str, page: &str) -> (usize, Vec<String>) {
    let scratch = tempfile::tempdir().unwrap();
    for folder in ["aleph", "lowl", "sir", "tapes"] {
        copy_folder(&Path::new(ROOT).join(folder), &scratch.path().join(folder));
    }
    let mut shell = Shell::new(scratch.path());
    let (mut commands, mut reports) = (0, Vec::new());
    for block in blocks(page) {
        if let Some((_, file)) = block.info.split_once(" file=") {
            let path = scratch.path().join(file);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, block.lines.join("\n") + "\n").unwrap();
        } else if block.info == "console" {
            for example in block.lines.chunk_by(|_, next| !next.starts_with("$ ")) {
                let place = format!("{name}:{}: {}", block.line, example[0]);
                let command = example[0].strip_prefix("$ ").expect(&place);
                let printed = shell.run(command);
                commands += 1;
                if !matches(&example[1..], &printed.lines().collect::<Vec<_>>()) {
                    let shown = example[1..].join("\n");
                    reports.push(format!("{place}\n-- shown\n{shown}\n-- printed\n{printed}"));
                }
            }
        }
    }
    (commands, reports)
}

#[test]
fn every_example_prints_what_its_page_shows() {
    let mut pages = crate::support::files_below(&Path::new(ROOT).join("docs"), "md");
    pages.push(Path::new(ROOT).join("README.md"));
    let wanted = std::env::var("PAGE").unwrap_or_default();
    let (mut commands, mut reports) = (0, Vec::new());
    for path in pages {
        let name = path.strip_prefix(ROOT).unwrap().to_string_lossy();
        if name.contains(&wanted) {
            let (count, faults) = check(&name, &fs::read_to_string(&path).unwrap());
            commands += count;
            reports.extend(faults);
        }
    }
    assert!(reports.is_empty(), "\n{}", reports.join("\n"));
    assert!(commands > 0, "no page has an example");
}

#[test]
fn an_example_that_is_shown_wrongly_is_reported() {
    let page = |shown| format!("```text file=a\n1\n2\n3\n```\n```console\n$ cat a\n{shown}```\n");
    for right in ["1\n2\n3\n", "1\n...\n", "...\n3\n"] {
        assert_eq!(check("page", &page(right)), (1, vec![]));
    }
    for wrong in ["1\n2\n", "1\n2\n3\n4\n", "...\n2\n", ""] {
        assert_eq!(check("page", &page(wrong)).1.len(), 1, "{wrong}");
    }
}
