//! Every open stream of one runtime. Scripts hold only ids, so all output can be flushed
//! before a child starts, and all children reaped at the end, whatever the collector does.

use std::cmp::Reverse;
use std::ffi::{OsStr, OsString};
use std::io::{self, BufRead, ErrorKind, SeekFrom, Write};
use std::path::Path;
use std::process::ExitStatus;

use super::buffered::{FIRST_INPUT_SIZE, retry};
use super::{
    Buffering, Deadline, Device, Direction, Host, OpenMode, StandardStream, Stream, script,
};
use crate::sys::{files, names};

/// Names one stream. Once that is closed, the id names nothing, even if its slot is used again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct FileId {
    /// Counts up with each stream opened.
    serial: u64,
    slot: usize,
}

impl FileId {
    pub(crate) const INPUT: FileId = FileId { serial: 0, slot: 0 };
    pub(crate) const OUTPUT: FileId = FileId { serial: 1, slot: 1 };
    pub(crate) const ERROR: FileId = FileId { serial: 2, slot: 2 };

    pub(crate) fn is_standard(self) -> bool {
        self <= FileId::ERROR
    }
}

/// A write that failed where no script could see the result.
#[derive(Debug)]
pub(crate) struct LostOutput {
    pub(crate) id: FileId,
    pub(crate) name: OsString,
    pub(crate) cause: io::Error,
}

/// Whether whoever read our standard output has gone, as `head` does when it has enough.
pub(crate) fn is_stdout_broken(id: FileId, cause: &io::Error) -> bool {
    id == FileId::OUTPUT && cause.kind() == ErrorKind::BrokenPipe
}

struct OpenFile {
    stream: Stream,
    name: OsString,
    is_pipe: bool,
    id: FileId,
}

pub(crate) struct Files {
    pub(crate) host: Box<dyn Host>,
    pub(crate) deadline: Deadline,
    /// The state's owner has taken `io.popen` away, and `|cmd` goes with it.
    pub(crate) refuses_pipes: bool,
    /// No output is ever left pending.
    pub(crate) is_unbuffered: bool,
    slots: Vec<Option<OpenFile>>,
    vacant: Vec<usize>,
    opened: u64,
    lost: Option<LostOutput>,
    /// That the reader of standard output has left is kept apart, so that it hides no real loss.
    broken_pipe: Option<LostOutput>,
}

impl Files {
    pub(crate) fn new(
        host: Box<dyn Host>,
        deadline: Deadline,
        is_unbuffered: bool,
    ) -> io::Result<Files> {
        let mut files = Files {
            host,
            deadline,
            refuses_pipes: false,
            is_unbuffered,
            slots: Vec::new(),
            vacant: Vec::new(),
            opened: 0,
            lost: None,
            broken_pipe: None,
        };
        for (which, name) in [
            (StandardStream::Input, "standard input"),
            (StandardStream::Output, "standard output"),
            (StandardStream::Error, "standard error"),
        ] {
            let direction =
                if which == StandardStream::Input { Direction::Input } else { Direction::Output };
            let device = files.host.standard_stream(which)?;
            files.add_one_way(device, direction, name.as_ref(), false);
        }
        files.defer_error(FileId::ERROR, |stream| stream.set_buffering(Buffering::None));
        Ok(files)
    }

    fn add(&mut self, stream: Stream, name: &OsStr, is_pipe: bool) -> FileId {
        let slot = self.vacant.pop().unwrap_or_else(|| {
            self.slots.push(None);
            self.slots.len() - 1
        });
        let id = FileId { serial: self.opened, slot };
        self.opened += 1;
        self.slots[slot] = Some(OpenFile { stream, name: name.into(), is_pipe, id });
        if self.is_unbuffered {
            self.defer_error(id, |stream| stream.set_buffering(Buffering::None));
        }
        id
    }

    pub(crate) fn add_one_way(
        &mut self,
        device: Box<dyn Device>,
        direction: Direction,
        name: &OsStr,
        is_pipe: bool,
    ) -> FileId {
        let is_input = direction == Direction::Input;
        self.add(Stream::new(device, is_input, !is_input, self.deadline.clone()), name, is_pipe)
    }

    /// The standard streams are never taken.
    fn take(&mut self, id: FileId) -> Option<OpenFile> {
        let file =
            self.slots.get_mut(id.slot)?.take_if(|file| file.id == id && !id.is_standard())?;
        self.vacant.push(id.slot);
        Some(file)
    }

    pub(crate) fn open(&mut self, path: &Path, mode: &[u8]) -> io::Result<FileId> {
        self.open_as(path, OpenMode::parse(mode).ok_or(ErrorKind::InvalidInput)?)
    }

    fn open_as(&mut self, path: &Path, mode: OpenMode) -> io::Result<FileId> {
        let mut open = |path: &Path| retry(|| self.host.open(path, mode));
        let mut device = open(path).or_else(|error| {
            let is_missing = error.kind() == ErrorKind::NotFound && !mode.creates();
            let other = names::other_reading(path).filter(|_| is_missing);
            other.and_then(|path| open(&path).ok()).ok_or(error)
        })?;
        if mode.append && !mode.read && files::APPENDING_STARTS_AT_END {
            // So that `seek` tells the size. A device that cannot seek appends anyway.
            device.seek(SeekFrom::End(0)).ok();
        }
        Ok(self.add(
            Stream::new(device, mode.read, mode.write, self.deadline.clone()),
            path.as_os_str(),
            false,
        ))
    }

    /// A file that has no name, and is gone once closed.
    pub(crate) fn open_temporary(&mut self) -> io::Result<FileId> {
        let path = self.host.temporary_name()?;
        let mode = OpenMode::parse(b"w+b").ok_or(ErrorKind::InvalidInput)?;
        let opened = self.open_as(&path, OpenMode { temporary: true, ..mode });
        self.host.remove(&path).and(opened)
    }

    pub(crate) fn spawn(&mut self, command: &OsStr, direction: Direction) -> io::Result<FileId> {
        if self.refuses_pipes {
            return Err(ErrorKind::PermissionDenied.into());
        }
        self.flush_deferring_errors();
        let device = self.host.spawn(command, direction)?;
        let name = OsString::from_iter(["|".as_ref(), command]);
        Ok(self.add_one_way(device, direction, &name, true))
    }

    pub(crate) fn execute(&mut self, command: &OsStr) -> io::Result<ExitStatus> {
        self.flush_deferring_errors();
        self.host.execute(command)
    }

    /// The whole of a script's file, or what is left of standard input.
    pub(crate) fn read_script(
        &mut self,
        path: Option<&Path>,
        out: &mut impl Write,
    ) -> io::Result<()> {
        let id = path.map_or(Ok(FileId::INPUT), |path| self.open(path, b"rb"))?;
        let result = self.reader(id).map_or(Ok(()), |stream| {
            // A folder has a length too, of any size, but fails this read.
            let may_be_long = stream.fill_buf()?.len() >= FIRST_INPUT_SIZE;
            if may_be_long
                && path.is_some()
                && let Ok(length) = stream.seek(SeekFrom::End(0))
            {
                script::check_length(length)?;
                stream.seek(SeekFrom::Start(0))?;
            }
            script::copy(stream, out)
        });
        self.abandon(id);
        result
    }

    /// Whether any file is open but the three standard ones.
    pub(crate) fn has_others_open(&self) -> bool {
        self.slots.iter().flatten().any(|file| !file.id.is_standard())
    }

    /// `None` once the stream is closed.
    #[inline]
    pub(crate) fn stream(&mut self, id: FileId) -> Option<&mut Stream> {
        self.slots
            .get_mut(id.slot)?
            .as_mut()
            .filter(|file| file.id == id)
            .map(|file| &mut file.stream)
    }

    /// As in C, a prompt on a terminal appears before standard input is read.
    #[inline]
    pub(crate) fn flushes_before_reading(&mut self, id: FileId) -> bool {
        let is_by_line = |output: &mut Stream| output.buffering() == Buffering::Line;
        id == FileId::INPUT && self.stream(FileId::OUTPUT).is_some_and(is_by_line)
    }

    /// The next byte of a stream, if no device has to be asked for it.
    #[inline]
    pub(crate) fn take_buffered_byte(&mut self, id: FileId) -> Option<u8> {
        if self.flushes_before_reading(id) {
            return None;
        }
        let stream = self.stream(id)?;
        let byte = *stream.buffered().first()?;
        stream.consume(1);
        Some(byte)
    }

    /// The stream, about to be read.
    #[inline]
    pub(crate) fn reader(&mut self, id: FileId) -> Option<&mut Stream> {
        if self.flushes_before_reading(id) {
            self.defer_error(FileId::OUTPUT, Stream::flush);
        }
        self.stream(id)
    }

    /// Closes a stream, and returns how a pipe's command ended. A standard stream stays open.
    pub(crate) fn close(&mut self, id: FileId) -> io::Result<Option<ExitStatus>> {
        let Some(file) = self.take(id) else { return Ok(None) };
        if file.is_pipe {
            // What the command prints on its way out comes after what we printed.
            self.defer_error(FileId::OUTPUT, Stream::flush);
        }
        file.stream.close()
    }

    /// Closes a stream that the script has left open.
    pub(crate) fn abandon(&mut self, id: FileId) {
        if let Some(OpenFile { stream, name, .. }) = self.take(id)
            && let Err(cause) = stream.abandon()
        {
            self.lost.get_or_insert(LostOutput { id, name, cause });
        }
    }

    /// Flushes every stream, and returns the first failure.
    pub(crate) fn flush(&mut self) -> io::Result<()> {
        let ids = self.newest_first().into_iter();
        ids.filter_map(|id| self.stream(id).map(Stream::flush)).fold(Ok(()), Result::and)
    }

    /// Flushes every stream, where no script can be told of a failure.
    pub(crate) fn flush_deferring_errors(&mut self) {
        for id in self.newest_first() {
            self.defer_error(id, Stream::flush);
        }
    }

    /// Does something whose failure no script can be told of, and keeps that for the end.
    pub(crate) fn defer_error(
        &mut self,
        id: FileId,
        action: impl FnOnce(&mut Stream) -> io::Result<()>,
    ) {
        if let Some(file) = &mut self.slots[id.slot]
            && let Err(cause) = action(&mut file.stream)
        {
            let kept =
                if is_stdout_broken(id, &cause) { &mut self.broken_pipe } else { &mut self.lost };
            kept.get_or_insert_with(|| LostOutput { id, name: file.name.clone(), cause });
        }
    }

    /// Whether a write with a deferred error has found the reader of standard output gone. It says so once.
    #[inline]
    pub(crate) fn take_broken_pipe(&mut self) -> bool {
        self.broken_pipe.take().is_some()
    }

    /// Closes what is still open, and returns the first deferred error.
    pub(crate) fn finish(&mut self) -> Option<LostOutput> {
        self.defer_error(FileId::OUTPUT, Stream::flush);
        // Whoever reads standard input next goes on where the script stopped.
        self.stream(FileId::INPUT).map(Stream::unread);
        for id in self.newest_first() {
            self.abandon(id);
        }
        self.lost.take().or(self.broken_pipe.take())
    }

    /// C's order, which shows when several handles write to one file.
    fn newest_first(&self) -> Vec<FileId> {
        let mut ids: Vec<FileId> = self.slots.iter().flatten().map(|file| file.id).collect();
        ids.sort_by_key(|&id| Reverse(id));
        ids
    }
}

impl Drop for Files {
    fn drop(&mut self) {
        self.finish();
    }
}
