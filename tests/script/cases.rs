//! Scripts that check themselves, with what they print beside them.

use crate::support::{Scratch, beside, cases, e903, root};

#[test]
fn each_case_meets_its_assertions_and_prints_what_it_should() {
    for case in cases("script", "dat") {
        let scratch = Scratch::default();
        let arguments = ["script", "--overlay", "out", case.to_str().unwrap()];
        let printed = scratch.e903(&arguments, "").success();
        let expected = beside(&case, "out").unwrap_or_default();
        assert_eq!(printed, expected, "{}", case.display());
    }
}

#[test]
fn a_script_means_the_same_however_it_was_saved() {
    let case = root("tests/cases/script/teleprinter.dat");
    let text = std::fs::read_to_string(&case).unwrap();
    let utf16 = format!("\u{feff}{text}");
    let utf16 = utf16.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let forms: [Vec<u8>; 5] = [
        format!("\u{feff}{}\x1a", text.replace('\n', "\r\n")).into(),
        text.replace('\n', "\r").into(),
        text.trim_end().into(),
        text.replace("e 1", " E\t1").into(),
        utf16,
    ];
    for form in forms {
        let scratch = Scratch::default();
        scratch.write("saved.dat", &form);
        let expected = beside(&case, "out").unwrap();
        assert_eq!(scratch.run("script saved.dat").success(), expected);
        assert_eq!(scratch.pipe("script", &form).success(), expected);
    }
}

#[test]
fn the_manual_has_every_command_that_help_lists() {
    let manual = ["docs/reference/scripts.md", "docs/reference/console.md"];
    let manual = manual.map(|page| std::fs::read_to_string(root(page)).unwrap_or_default());
    let help = e903(&["script"], "help").success();
    let lists = help.lines().filter(|line| line.starts_with("  "));
    let names: Vec<&str> = lists.flat_map(str::split_whitespace).collect();
    assert!(names.len() > 50, "{help}");
    for name in &names {
        let written = format!("`{name}");
        assert!(manual.iter().any(|page| page.contains(&written)), "{name}");
    }
    let each: String = names.iter().map(|name| format!("help {name}\n")).collect();
    let explained = e903(&["script"], each).success();
    let usages = explained.lines().filter(|line| !line.starts_with(' '));
    let firsts: Vec<&str> = usages.filter_map(|line| line.split(' ').next()).collect();
    assert_eq!(firsts, names, "two commands share a name");
}
