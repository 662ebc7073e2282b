//! A file as an input stream of the modern dialect: bytes, read as they are wanted, and rewound.

use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::SpooledTempFile;

use crate::cli::tell;
use crate::host::{DISK, files};
use crate::systems::drive::Input;
use crate::tape::{Error, wide};

/// The most bytes in one piece.
const PIECE: usize = 4096;

/// How much of a pipe is remembered in memory, before it goes to a temporary file.
const KEPT_IN_MEMORY: usize = 1 << 20;

pub(super) struct InputStream {
    path: PathBuf,
    /// `None` until it is first read, since even opening a pipe may wait.
    reader: Option<Box<dyn Read>>,
    /// All that has been read, for a pipe or a terminal, which cannot be opened again at its start.
    recording: Option<Recording>,
    has_begun: bool,
}

struct Recording {
    /// Its own position is the stream's. A failure to write it matters only on rewinding.
    bytes: io::Result<SpooledTempFile>,
    /// Whether the original has ended. A terminal would go on if it were asked again.
    is_whole: bool,
}

impl InputStream {
    /// Fails now if the file will not open.
    pub(super) fn new(path: &Path) -> Result<InputStream, Error> {
        files::check_readable(path)?;
        // A name such as /dev/stdin leads to a file that is open already, perhaps part way through.
        let can_reopen =
            !files::is_standard(path) && DISK.is_file(path) && !path.starts_with("/dev");
        let mut stream = InputStream {
            path: path.to_owned(),
            reader: None,
            has_begun: false,
            recording: (!can_reopen).then(|| Recording {
                bytes: Ok(SpooledTempFile::new(KEPT_IN_MEMORY)),
                is_whole: false,
            }),
        };
        if can_reopen {
            stream.rewind().map_err(|cause| stream.error(cause))?;
        }
        Ok(stream)
    }

    /// The next piece, or the first again, as rows. It is no more than is there without waiting, so
    /// from a terminal it is a line.
    pub(super) fn piece(&mut self, from_start: bool) -> Result<Input, Error> {
        if from_start {
            self.rewind().map_err(|cause| self.error(cause))?;
        }
        let mut bytes = [0; PIECE];
        let length = self.read(&mut bytes).map_err(|cause| self.error(cause))?;
        if !std::mem::replace(&mut self.has_begun, true)
            && let Some(form) = unsuitable_form(&bytes[..length])
        {
            let file = files::name(&self.path);
            tell(format!(
                "note: {file} has {form}, which this dialect takes byte for byte; \
                 save it as UTF-8, with lines that end in LF"
            ));
        }
        let mut rows = Vec::with_capacity(length);
        for &byte in &bytes[..length] {
            wide::punch_byte(byte, &mut rows);
        }
        Ok(match length {
            0 => Input::End,
            _ => Input::Rows(rows),
        })
    }

    fn error(&self, cause: io::Error) -> Error {
        Error::read(&files::name(&self.path), cause)
    }

    fn rewind(&mut self) -> io::Result<()> {
        match self
            .recording
            .as_mut()
            .map(|recording| &mut recording.bytes)
        {
            None => self.reader = Some(DISK.open(&self.path)?),
            Some(Ok(bytes)) => bytes.rewind()?,
            Some(Err(cause)) => {
                let problem = format!("no temporary copy could be kept for rewinding it: {cause}");
                return Err(io::Error::other(problem));
            }
        }
        Ok(())
    }

    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let Some(recording) = &mut self.recording {
            let length = recording
                .bytes
                .as_mut()
                .map_or(Ok(0), |kept| kept.read(buffer))?;
            if length > 0 || recording.is_whole {
                return Ok(length);
            }
        }
        let reader = match &mut self.reader {
            Some(reader) => reader,
            unopened => unopened.insert(DISK.open(&self.path)?),
        };
        let length = reader.read(buffer)?;
        if let Some(recording) = &mut self.recording {
            recording.is_whole = length == 0;
            if let Ok(Err(cause)) =
                (recording.bytes.as_mut()).map(|k| k.write_all(&buffer[..length]))
            {
                recording.bytes = Err(cause);
            }
        }
        Ok(length)
    }
}

/// How the start of a file was saved, if it holds operation macros that will not work in that form.
/// Mere data may be in any form.
fn unsuitable_form(start: &[u8]) -> Option<&'static str> {
    let has = |part: &[u8]| start.windows(part.len()).any(|window| window == part);
    let returns = start.iter().filter(|&&byte| byte == b'\r').count();
    let has_bare_feed = (start.windows(2)).any(|pair| pair[1] == b'\n' && pair[0] != b'\r');
    // `width` is the bytes that a character takes.
    let has_macro = |width: usize| {
        ["MCDEF", "MCSKIP", "MCSET"].iter().any(|name| {
            let spelt = name.bytes().flat_map(|c| [c, 0].into_iter().take(width));
            has(&Vec::from_iter(spelt))
        })
    };
    if has_macro(2) {
        Some("its text in UTF-16")
    } else if has_macro(1) && returns >= 3 && !has_bare_feed {
        Some("carriage returns at the ends of its lines")
    } else {
        None
    }
}
