//! The pictures that `e903 ambitg --draw` writes.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use clap::builder::RangedU64ValueParser;

use crate::cli::{Failure, Status, tell};
use crate::host::files;
use crate::machine::Machine;
use crate::systems::ambitg::{AfterStep, Graph, Node, Observer};
use crate::tools::ambitg::{self as pictures, Film, Format, Picture, Roots};

/// The most frames that a user may ask for. They are all held until the run ends.
const GREATEST_FILM: u64 = 2000;

#[derive(clap::Args)]
#[command(next_help_heading = "Pictures")]
pub(super) struct DrawingOptions {
    /// Draw the data, the flow chart and each rule, as they are when the run ends, in this folder
    #[arg(long, value_name = "FOLDER")]
    draw: Option<PathBuf>,

    /// Also draw the data after each rule is obeyed, with every node keeping its place
    #[arg(long, requires = "draw")]
    frames: bool,

    /// Draw the data that can be reached from 'TYPE SUBNAME', or from all nodes of a TYPE. It may be
    /// repeated [default: the nodes that the program has named]
    #[arg(long, value_name = "NODE", requires = "draw")]
    from: Vec<String>,

    /// Write DOT, for Graphviz, in place of SVG
    #[arg(long, requires = "draw")]
    dot: bool,

    /// Cut a picture at this many nodes, rules or links
    #[arg(long, value_name = "COUNT", requires = "draw", default_value_t = pictures::USUAL_SIZE,
        value_parser = RangedU64ValueParser::<usize>::new().range(1..=pictures::GREATEST_SIZE as u64))]
    max_nodes: usize,

    /// Begin the frames with this one. Frame 1 shows the data as it is loaded
    #[arg(long, value_name = "NUMBER", requires = "frames", default_value_t = 1,
        value_parser = clap::value_parser!(u64).range(1..))]
    first_frame: u64,

    /// Draw no more than this many frames
    #[arg(long, value_name = "COUNT", requires = "frames", default_value_t = 100,
        value_parser = clap::value_parser!(u64).range(1..=GREATEST_FILM))]
    max_frames: u64,

    /// Load the program, but do not run it
    #[arg(long, conflicts_with_all = ["frames", "restore"])]
    load_only: bool,
}

pub(super) struct Drawing<'a> {
    options: DrawingOptions,
    inputs: &'a [PathBuf],
    roots: Roots,
    recording: Rc<RefCell<Recording>>,
}

struct Recording {
    film: Film,
    /// Whether the run went on after the last frame.
    is_cut: bool,
}

impl<'a> Drawing<'a> {
    /// Fails early if the pictures could not be written.
    pub(super) fn new(options: DrawingOptions, inputs: &'a [PathBuf]) -> Result<Self, Failure> {
        let roots = Roots::new(&options.from);
        let film = Film::new(roots.clone(), options.max_nodes);
        let is_cut = false;
        let drawing = Drawing {
            options,
            inputs,
            roots,
            recording: Rc::new(RefCell::new(Recording { film, is_cut })),
        };
        if let Some(folder) = &drawing.options.draw {
            let path = drawing.path(folder, "data");
            files::create_parent(&path)?;
            files::check_writable(&path)?;
        }
        Ok(drawing)
    }

    pub(super) fn observer(&self) -> Option<Observer> {
        if self.options.load_only {
            return Some(Box::new(|_, _| AfterStep::End));
        }
        let (first, most) = (self.options.first_frame, self.options.max_frames);
        let recording = Rc::clone(&self.recording);
        let observer: Observer = Box::new(move |machine, step| {
            let mut recording = recording.borrow_mut();
            if recording.film.len() as u64 == most {
                recording.is_cut = true;
                return AfterStep::Run;
            }
            if let Some(graph) = (step.number >= first)
                .then(|| Graph::read(machine))
                .flatten()
            {
                recording.film.record(&graph, step);
            }
            AfterStep::Step
        });
        self.options.frames.then_some(observer)
    }

    /// Writes the pictures. Those of a run that has failed displace no other files.
    pub(super) fn finish(&self, machine: &Machine, has_succeeded: bool) -> Result<(), Failure> {
        let (Some(folder), Some(graph)) = (&self.options.draw, Graph::read(machine)) else {
            return Ok(());
        };
        if let Some(name) = self.roots.unknown(&graph).first() {
            let message = format!(
                "--from {name:?} is no node of this program; give a type and a subname, as in \
                 'cell x', or a type alone"
            );
            return Err(Failure::new(Status::Usage, message));
        }
        let mut has_displaced = false;
        let mut write = |name: &str, picture: Picture| -> Result<(), Failure> {
            let wanted = self.path(folder, name);
            let path = match has_succeeded {
                true => wanted.clone(),
                false => files::vacant(&wanted),
            };
            has_displaced |= path != wanted;
            files::check_distinct(self.inputs, [&path])?;
            files::write(&path, picture.text.as_bytes())?;
            if let Some(cut) = picture.cut {
                tell(format!(
                    "note: {} is {cut}; see --max-nodes",
                    path.display()
                ));
            }
            Ok(())
        };

        let (size, format) = (self.options.max_nodes, self.format());
        write(
            "data",
            pictures::draw_data(&graph, &self.roots, size, format),
        )?;
        write("flow", pictures::draw_flow(&graph, size, format))?;
        let mut stems = BTreeSet::new();
        for rule in pictures::rules(&graph) {
            let name = format!("rule-{}", stem(&graph, rule, &mut stems));
            write(&name, pictures::draw_rule(&graph, rule, size, format))?;
        }
        let recording = self.recording.borrow();
        for (number, frame) in (self.options.first_frame..).zip(recording.film.pictures(format)) {
            // Each frame says for itself whether it is cut.
            write(
                &format!("frame-{number:04}"),
                Picture { cut: None, ..frame },
            )?;
        }
        if recording.is_cut {
            let last = self.options.first_frame + (self.options.max_frames - 1);
            tell(format!(
                "note: the run went on after frame {last}; see --max-frames and --first-frame"
            ));
        } else if self.options.frames && recording.film.len() == 0 {
            tell(format!(
                "note: the run ended before frame {}",
                self.options.first_frame
            ));
        }
        if has_displaced {
            tell("note: the run failed, so the old pictures are kept, and the new are *.partial.*");
        }
        Ok(())
    }

    fn format(&self) -> Format {
        if self.options.dot {
            Format::Dot
        } else {
            Format::Svg
        }
    }

    fn path(&self, folder: &Path, name: &str) -> PathBuf {
        let extension = if self.options.dot { "dot" } else { "svg" };
        folder.join(format!("{name}.{extension}"))
    }
}

/// A rule's subname, made fit to be part of a file's name, and unlike those `taken` in either case.
fn stem(graph: &Graph, rule: Node, taken: &mut BTreeSet<String>) -> String {
    let is_unfit = |c: char| !(c.is_ascii_alphanumeric() || c == '-' || c == '_');
    let mut stem = graph.subname(rule).replace(is_unfit, "_");
    if !taken.insert(stem.to_lowercase()) {
        stem += &rule.to_string().replace('&', ".");
    }
    stem
}
