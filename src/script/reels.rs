//! The files behind the reels of magnetic tape. A reel is written on in memory, and its file is
//! replaced, all at once, only when the reel is unmounted or the script reads that file.

use super::Session;
use super::fault::Problem;
use super::folder::File;
use crate::machine::{Handler, HandlerNumber, MAX_IMAGE_BYTES, Reel, WriteRing};

/// A file whose reel has been mounted.
pub(super) struct ReelFile {
    file: File,
    /// The reel as the file has it.
    saved: Reel,
}

impl Session {
    fn handler(&self, number: HandlerNumber) -> Option<&Handler> {
        self.operator.machine.magnetic_tape().handler(number)
    }

    /// The place in the list of the file for the reel on a handler. The reel itself is looked for,
    /// since stepping back may have brought back an earlier one. A snapshot's reels have no file.
    fn reel_file(&self, number: HandlerNumber) -> Option<usize> {
        let reel = self.handler(number)?.reel();
        (self.reel_files.iter()).position(|known| known.saved.is_same_reel(reel))
    }

    /// The handlers on which this file's reel is mounted.
    pub(super) fn handlers_of(&self, file: &File) -> Vec<HandlerNumber> {
        let has_file = |&number: &HandlerNumber| {
            (self.reel_file(number)).is_some_and(|at| self.reel_files[at].file.path == file.path)
        };
        HandlerNumber::ALL.into_iter().filter(has_file).collect()
    }

    /// Refuses a file that is mounted on a handler.
    pub(super) fn check_unmounted(&self, file: &File) -> Result<(), Problem> {
        match self.handlers_of(file).first() {
            None => Ok(()),
            Some(number) => Err(Problem::file(format!(
                "{} is mounted on handler {number}; DETACH MT {number} first",
                file.name
            ))),
        }
    }

    pub(super) fn mount_reel(
        &mut self,
        number: HandlerNumber,
        name: &str,
        ring: WriteRing,
    ) -> Result<(), Problem> {
        self.unmount_reel(number)?;
        let file = match ring {
            WriteRing::Fitted => self.output_file(name)?,
            WriteRing::Absent => self.folder.resolve(name)?,
        };
        let has_ring = |&other: &HandlerNumber| {
            (self.handler(other)).is_some_and(|handler| handler.ring() == WriteRing::Fitted)
        };
        if self.handlers_of(&file).iter().any(has_ring) {
            self.check_unmounted(&file)?;
        } else if self.is_punching(&file) {
            let message = format!("{name} is attached to the punch; DETACH PTP first");
            return Err(Problem::file(message));
        } else if ring == WriteRing::Fitted && !self.folder.exists(&file) {
            self.folder.write(&file, &[])?;
        }
        let path = self.folder.readable(&file)?;
        let image = self.options.files.read_bytes(&path, MAX_IMAGE_BYTES)?;
        let saved = Reel::from_image(name, &image).map_err(Problem::file)?;
        (self.operator.machine.magnetic_tape_mut()).mount(number, saved.clone(), ring);
        self.reel_files.push(ReelFile { file, saved });
        Ok(())
    }

    /// The reel on a handler and the place of its file, if the file is out of date.
    fn unsaved_reel(&self, number: HandlerNumber) -> Option<(Reel, usize)> {
        let (reel, at) = (self.handler(number)?.reel(), self.reel_file(number)?);
        (*reel != self.reel_files[at].saved).then(|| (reel.clone(), at))
    }

    /// Brings the file of the reel on a handler up to date.
    pub(super) fn save_reel(&mut self, number: HandlerNumber) -> Result<(), Problem> {
        if let Some((reel, at)) = self.unsaved_reel(number) {
            (self.folder).write(&self.reel_files[at].file, &reel.to_image())?;
            self.reel_files[at].saved = reel;
        }
        Ok(())
    }

    pub(super) fn unmount_reel(&mut self, number: HandlerNumber) -> Result<(), Problem> {
        self.save_reel(number)?;
        self.discard_reel(number);
        Ok(())
    }

    pub(super) fn unmount_reels(&mut self) -> Result<(), Problem> {
        let results = HandlerNumber::ALL.map(|number| self.unmount_reel(number));
        results.into_iter().collect()
    }

    /// Unmounts a reel without writing its file.
    pub(super) fn discard_reel(&mut self, number: HandlerNumber) {
        if let Some(at) = self.reel_file(number) {
            self.reel_files.swap_remove(at);
        }
        self.operator.machine.magnetic_tape_mut().unmount(number);
    }

    /// Unmounts a reel, and writes it to this file in place of its own.
    pub(super) fn unmount_reel_to(
        &mut self,
        number: HandlerNumber,
        name: &str,
    ) -> Result<(), Problem> {
        let empty = || Problem::script(format!("handler {number} has no tape"));
        let image = self.handler(number).ok_or_else(empty)?.reel().to_image();
        if self.handlers_of(&self.folder.resolve(name)?) == [number] {
            return self.unmount_reel(number);
        }
        self.write_file(name, &image)?;
        self.discard_reel(number);
        Ok(())
    }

    /// Keeps the reels that a failure has left half written from replacing their files, and says
    /// what became of each.
    pub(super) fn divert_reels(&mut self) -> Vec<String> {
        let mut divert = |number| {
            let (_, at) = self.unsaved_reel(number)?;
            let unfinished = self.folder.unfinished(&self.reel_files[at].file)?;
            let (kept, name) = (&self.reel_files[at].file.name, &unfinished.name);
            let message = format!("{kept} is left as it was; the reel as it stands is in {name}");
            self.reel_files[at].file = unfinished;
            Some(message)
        };
        HandlerNumber::ALL
            .into_iter()
            .filter_map(&mut divert)
            .collect()
    }
}
