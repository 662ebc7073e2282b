//! As much of a shell as the examples use, so that they run on any system: `e903`, `cat` and
//! `echo`, quotes, `|`, `<`, `>` and `echo $?`.

use std::fs::{self, File};
use std::io::{Read, Seek, Write};
use std::path::Path;
use std::process::Command;

pub struct Shell<'a> {
    folder: &'a Path,
    status: i32,
}

#[derive(PartialEq)]
enum Token {
    Word(String),
    Pipe,
    From,
    To,
}

fn tokens(line: &str) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut characters = line.chars().peekable();
    while let Some(first) = characters.next() {
        tokens.push(match first {
            ' ' => continue,
            '#' => break,
            '|' => Token::Pipe,
            '<' => Token::From,
            '>' => Token::To,
            '\'' | '"' => Token::Word(characters.by_ref().take_while(|&c| c != first).collect()),
            _ => {
                let rest = characters.by_ref().take_while(|&c| c != ' ');
                Token::Word([first].into_iter().chain(rest).collect())
            }
        });
    }
    tokens
}

fn contents(mut file: File) -> Vec<u8> {
    let mut bytes = Vec::new();
    file.rewind().unwrap();
    file.read_to_end(&mut bytes).unwrap();
    bytes
}

impl Shell<'_> {
    pub fn new(folder: &Path) -> Shell<'_> {
        Shell { folder, status: 0 }
    }

    /// Runs a command line, and returns what a terminal would show.
    pub fn run(&mut self, line: &str) -> String {
        let screen = tempfile::tempfile().unwrap();
        let tokens = tokens(line);
        let mut stages = tokens.split(|token| *token == Token::Pipe).peekable();
        let mut input = tempfile::tempfile().unwrap();
        while let Some(mut stage) = stages.next() {
            let pipe = tempfile::tempfile().unwrap();
            let mut output = stages
                .peek()
                .map_or(&screen, |_| &pipe)
                .try_clone()
                .unwrap();
            while let [
                before @ ..,
                arrow @ (Token::From | Token::To),
                Token::Word(file),
            ] = stage
            {
                match arrow {
                    Token::From => input = File::open(self.folder.join(file)).expect(line),
                    _ => output = File::create(self.folder.join(file)).expect(line),
                }
                stage = before;
            }
            let words = stage.iter().map(|token| match token {
                Token::Word(word) => word.as_str(),
                _ => panic!("redirections go last: {line}"),
            });
            self.status = self.obey(&words.collect::<Vec<_>>(), input, output, &screen);
            input = pipe;
            input.rewind().unwrap();
        }
        String::from_utf8_lossy(&contents(screen)).into_owned()
    }

    fn obey(&self, words: &[&str], input: File, mut output: File, screen: &File) -> i32 {
        match words {
            ["echo", "$?"] => writeln!(output, "{}", self.status).unwrap(),
            ["echo", text @ ..] => writeln!(output, "{}", text.join(" ")).unwrap(),
            ["cat", files @ ..] => {
                for file in files {
                    let bytes = fs::read(self.folder.join(file)).expect(file);
                    output.write_all(&bytes).unwrap();
                }
            }
            ["e903", arguments @ ..] | ["cargo", "run", "--release", "--", arguments @ ..] => {
                let status = Command::new(env!("CARGO_BIN_EXE_e903"))
                    .args(arguments)
                    .current_dir(self.folder)
                    .stdin(input)
                    .stdout(output)
                    .stderr(screen.try_clone().unwrap())
                    .status();
                return status.unwrap().code().unwrap();
            }
            _ => panic!("the examples' shell has no command {words:?}"),
        }
        0
    }
}
