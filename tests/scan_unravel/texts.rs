//! SCAN's counts and concordances, against the same worked out here from its definition.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fs;

use elliott903::machine::StoreSize;

use crate::scan_unravel::desk::{Desk, Dice};
use crate::support::{Scratch, root};

struct Sentence {
    text: String,
    line: usize,
    /// Each word, with its offset in the text.
    words: Vec<(usize, String)>,
}

fn words(text: &str) -> Vec<(usize, String)> {
    let bytes = text.as_bytes();
    let is_core = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_alphanumeric);
    let joins =
        |at: usize| at > 0 && is_core(at - 1) && b"'-".contains(&bytes[at]) && is_core(at + 1);
    let inside: Vec<usize> = (0..bytes.len())
        .filter(|&at| is_core(at) || joins(at))
        .collect();
    let runs = inside.chunk_by(|a, b| a + 1 == *b);
    runs.map(|run| (run[0], text[run[0]..][..run.len()].to_owned()))
        .collect()
}

/// Works paragraph by paragraph, on the whole of each, where SCAN goes a character at a time.
fn sentences(text: &str) -> Vec<Sentence> {
    let text = text.to_ascii_uppercase();
    let lines: Vec<(usize, &str)> = (1..).zip(text.lines()).collect();
    let mut sentences = Vec::new();
    for paragraph in lines.split(|(_, line)| line.trim().is_empty()) {
        let (mut flat, mut line_of) = (String::new(), Vec::new());
        for (number, line) in paragraph {
            flat.extend(line.split_whitespace().flat_map(|piece| [piece, " "]));
            line_of.resize(flat.len(), *number);
        }
        let mut rest = flat.as_str();
        while !rest.is_empty() {
            let is_closed = |head: &str| {
                head.trim_end_matches(['"', '\'', ')'])
                    .ends_with(['.', '?', '!'])
            };
            let mut spaces = rest.match_indices(' ').map(|(at, _)| at);
            let end = spaces.find(|&at| at >= 400 || is_closed(&rest[..at]));
            let text = &rest[..end.unwrap_or(rest.len() - 1).min(440)];
            sentences.push(Sentence {
                text: text.to_owned(),
                line: line_of[flat.len() - rest.len()],
                words: words(text),
            });
            rest = rest[text.len()..].trim_start();
        }
    }
    sentences.retain(|sentence| !sentence.words.is_empty());
    sentences
}

fn frequencies(text: &str) -> String {
    let mut counts = BTreeMap::new();
    for (_, word) in sentences(text).into_iter().flat_map(|s| s.words) {
        *counts.entry(word).or_insert(0) += 1;
    }
    let mut counts = Vec::from_iter(counts);
    counts.sort_by_key(|&(_, count)| Reverse(count));
    counts
        .iter()
        .map(|(word, count)| format!("{count:5} {word}\n"))
        .collect()
}

/// `count` words from a vocabulary of `different`, all of which appear, the rest by Zipf's law.
pub fn book(count: usize, different: usize) -> String {
    let mut dice = Dice(1976);
    let mut vocabulary = Vec::new();
    while vocabulary.len() < different {
        let length = 2 + dice.below(10);
        let word: String = (0..length)
            .map(|_| char::from(b'a' + dice.below(26) as u8))
            .collect();
        if !vocabulary.contains(&word) {
            vocabulary.push(word);
        }
    }
    let word = |at: usize| {
        let by_zipf = (different as f64).powf(dice.below(10_000) as f64 / 1e4) as usize - 1;
        let step = count / different;
        let rank = if at % step == 0 {
            at / step % different
        } else {
            by_zipf
        };
        let gap = dice.pick(&[" ", " ", " ", " ", " ", " ", " ", ", ", "\n", ". "]);
        format!("{}{gap}", vocabulary[rank])
    };
    (0..count).map(word).collect()
}

fn example(name: &str) -> String {
    fs::read_to_string(root("tapes/examples").join(name)).unwrap()
}

fn run(program: &str, text: &str, size: StoreSize) -> String {
    let mut desk = Desk::with_store("scan", size);
    desk.mount(text);
    desk.ask(&example(program))
}

#[test]
fn the_four_examples_agree_on_the_sample_text() {
    let text = example("night-shift.txt");
    let (all, run) = (sentences(&text), |name| run(name, &text, StoreSize::MIN));
    assert_eq!(run("frequencies.scan"), frequencies(&text));

    let (mut context, mut doubled) = (String::from("?"), String::new());
    let mut lengths = BTreeMap::new();
    for (number, sentence) in (1..).zip(&all) {
        let padded = format!("{:25}{}{:35}", "", sentence.text, "");
        for (at, word) in &sentence.words {
            if word.starts_with("TAPE") || word == "READER" {
                let (before, after) = padded[*at..][..60].split_at(25);
                context += &format!("{number:4} {before} {after}\n");
            }
        }
        for pair in sentence
            .words
            .windows(2)
            .filter(|pair| pair[0].1 == pair[1].1)
        {
            doubled += &format!("SENTENCE {number}: {0} {0}\n", pair[0].1);
        }
        *lengths.entry(sentence.words.len()).or_insert(0) += 1;
    }
    assert_eq!((context.lines().count(), doubled.lines().count()), (7, 2));
    assert_eq!(run("context.scan"), context);
    assert_eq!(run("doubled.scan"), doubled);

    let tenths = 10 * all.iter().map(|s| s.words.len()).sum::<usize>() / all.len();
    let mut table = format!(
        "{} SENTENCES, MEAN {}.{}\n",
        all.len(),
        tenths / 10,
        tenths % 10
    );
    table.extend(
        lengths
            .iter()
            .map(|(length, count)| format!("{length:4}{count:5}\n")),
    );
    assert_eq!(run("lengths.scan"), table);
}

#[test]
fn awkward_texts_are_divided_as_defined() {
    let mut desk = Desk::new("scan");
    desk.ask("1 AT SENTENCE\n2 PRINT SNO,\" \",LINE,\" \",WORDS,\" \",SENT");
    desk.ask("3 AT WORD\n4 PRINT WNO,\" \",POS,\" \",WORD");
    let mut dice = Dice(72);
    let mut longest = 0;
    let alphabets: [&[u8]; 3] = [b"aZ9'-.?!\")(, \t\n\n", b"abcdefg-, ", b"abcdefghij'-"];
    for alphabet in alphabets.repeat(4) {
        let text: String = (0..1000).map(|_| dice.pick(alphabet) as char).collect();
        let mut wanted = String::new();
        for (number, Sentence { text, line, words }) in (1..).zip(sentences(&text)) {
            longest = longest.max(text.len());
            wanted += &format!("{number} {line} {} {text}\n", words.len());
            wanted.extend(
                (1..)
                    .zip(words)
                    .map(|(n, (at, word))| format!("{n} {} {word}\n", at + 1)),
            );
        }
        desk.mount(&text);
        assert_eq!(desk.ask("RUN"), wanted, "{text:?}");
    }
    assert_eq!(longest, 440);
}

#[test]
fn the_frequencies_of_a_book_come_out_right_in_64k() {
    let text = book(100_000, 4000);
    let scratch = Scratch::default();
    scratch.write("book.txt", &text);
    let paper = scratch.pipe(
        "scan --text book.txt --store 64K",
        example("frequencies.scan"),
    );
    let wanted = frequencies(&text);
    assert_eq!(wanted.lines().count(), 4000);
    assert!(paper.success().contains(&format!(">RUN\n{wanted}>")));
}

#[test]
fn ten_times_the_text_costs_about_ten_times_the_instructions() {
    let cost = |text: String| {
        let mut desk = Desk::with_store("scan", StoreSize::MAX);
        desk.ask("1 AT WORD\n2 LET F(WORD)=F(WORD)+1");
        desk.mount(&text);
        desk.cost("RUN")
    };
    let (short, long) = (cost(book(1000, 400)), cost(book(10_000, 400)));
    assert!(long <= 10 * short, "{short} then {long}");
}

#[test]
fn no_order_of_keys_makes_a_table_linear() {
    for key in ["I", "-I", "I*4099"] {
        let costs = |keys: u64| {
            let mut desk = Desk::with_store("scan", StoreSize::MAX);
            let fill = format!("FOR I=1 TO {keys} DO LET A({key})=1; LET B({key})=1");
            [fill.as_str(), "FOR K IN A DO LET T=B(K)"].map(|line| desk.cost(line) / keys)
        };
        let (few, many) = (costs(200), costs(2000));
        assert!(
            (0..2).all(|n| many[n] * 2 < few[n] * 3),
            "{key}: {few:?} then {many:?} a key"
        );
    }
}
