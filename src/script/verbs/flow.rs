//! Calling scripts, pausing, leaving, and help.

use super::{COMMENT, GROUPS, Outcome, Verb, find};
use crate::script::args::Args;
use crate::script::{Session, Sink, State};

pub(super) const VERBS: &[Verb] = &[
    Verb {
        names: COMMENT,
        usage: "COMMENT text",
        help: "Does nothing; nor does a line that starts with ; or #",
        obey: |_, _, _| Ok(()),
    },
    Verb {
        names: &["DO"],
        usage: "DO file [word]...",
        help: "Obeys a script, in which %1, %2 and so on stand for the words; adds .DAT if need be",
        obey: call,
    },
    Verb {
        names: &["NONSTOP", "NS"],
        usage: "NONSTOP ON|OFF",
        help: "Whether a script carries on after a faulty line, or a stop that is no loop stop",
        obey: |session, args, _| {
            let on = args.on_or_off()?;
            args.end().map(|()| session.switches.nonstop = on)
        },
    },
    Verb {
        names: &["ECHO"],
        usage: "ECHO text",
        help: "Prints the text",
        obey: |_, args, sink| {
            sink.say(&args.text());
            Ok(())
        },
    },
    Verb {
        names: &["PAUSE"],
        usage: "PAUSE",
        help: "Waits for RETURN, if somebody is there to press it",
        obey: pause,
    },
    Verb {
        names: &["P"],
        usage: "P [file]",
        help: "Alone, is PAUSE; with a file, is PRINT",
        obey: |session, args, sink| match args.is_empty() {
            true => pause(session, args, sink),
            false => super::files::print(session, args, sink),
        },
    },
    Verb {
        names: &["QUIT", "Q", "EXIT", "BYE"],
        usage: "QUIT",
        help: "Ends the script and its callers, or leaves the prompt",
        obey: |session, args, _| {
            args.end()?;
            session.halt();
            session.activity = Some(State::Quit);
            Ok(())
        },
    },
    Verb {
        names: &["HELP", "H", "?"],
        usage: "HELP [command]",
        help: "Lists the commands, or explains one",
        obey: help,
    },
];

fn call(session: &mut Session, args: &mut Args, _: &mut dyn Sink) -> Outcome {
    let name = args.file()?;
    let mut file = session.folder.resolve(name)?;
    if !session.folder.exists(&file) && !name.to_ascii_uppercase().ends_with(".DAT") {
        file = session.folder.resolve(&format!("{name}.DAT"))?;
    }
    let source = session.folder.readable(&file)?;
    let parameters = std::iter::from_fn(|| args.word().map(str::to_owned));
    session.push_script(file, &source, parameters.collect())
}

fn pause(session: &mut Session, _: &mut Args, sink: &mut dyn Sink) -> Outcome {
    if !session.options.person {
        session.note("PAUSE passed over: standard input is not a terminal", sink);
    } else if !session.is_typed() {
        session.activity = Some(State::Paused);
    }
    Ok(())
}

fn help(_: &mut Session, args: &mut Args, sink: &mut dyn Sink) -> Outcome {
    let Some(name) = args.word() else {
        for (title, verbs) in GROUPS {
            let names: Vec<&str> = verbs.iter().map(|verb| verb.names[0]).collect();
            sink.say(title);
            for line in names.chunks(7) {
                sink.say(&format!("  {}", line.join(" ")));
            }
        }
        sink.say("HELP and a command's name explains it.");
        return Ok(());
    };
    let verb = find(name)?;
    sink.say(verb.usage);
    sink.say(&format!("  {}.", verb.help));
    if let Some(others @ [_, ..]) = verb.names.get(1..) {
        sink.say(&format!("  Also spelt {}.", others.join(", ")));
    }
    Ok(())
}
