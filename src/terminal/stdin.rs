//! Standard input as decoded lines. A thread does the waiting, so that Ctrl-C can end it.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use crate::limits::{INTEGER_BITS, SOURCE_BYTES};
use crate::runtime::Interrupt;
use crate::source::Decoder;

const CHUNK: usize = 1 << 16;
/// Programs send long text in blocks of at least this size, and are given a moment to send the next.
const PIPE_BLOCK: usize = 4096;
const MOMENT: Duration = Duration::from_millis(50);

/// Empty at the end of the input.
type Chunk = io::Result<Vec<u8>>;

/// Asks for a chunk, and gets it.
type Reader = (Sender<()>, Receiver<Chunk>);

pub struct Stdin {
    lines: VecDeque<String>,
    /// The start of a line whose end has not come.
    partial: String,
    ended: bool,
    decoder: Decoder,
    /// Started on first use: most programs read nothing.
    reader: Option<Reader>,
    asked: bool,
    was_full: bool,
    interrupt: Interrupt,
}

/// How much of the input is wanted at a time.
#[derive(Clone, Copy, PartialEq)]
pub enum Portion {
    Line,
    /// A line, or if that is long a piece of it that ends between tokens.
    Tokens,
}

impl Stdin {
    pub fn new(interrupt: Interrupt) -> Stdin {
        Stdin {
            lines: VecDeque::new(),
            partial: String::new(),
            ended: false,
            decoder: Decoder::default(),
            reader: None,
            asked: false,
            was_full: false,
            interrupt,
        }
    }

    pub fn has_line(&self) -> bool {
        !self.lines.is_empty()
    }

    /// Whether the start of a line has come, and its end has not.
    pub fn is_mid_line(&self) -> bool {
        !self.partial.is_empty()
    }

    pub fn unread(&mut self, line: String) {
        self.lines.push_front(line);
    }

    /// Memory is bounded for either portion: what is too long for any entry or number is cut, and still too long.
    pub fn read(&mut self, portion: Portion) -> io::Result<Option<String>> {
        while self.lines.is_empty() && !self.ended {
            let bytes = self.chunk()?;
            self.take_in(&bytes, portion);
        }
        Ok(self.lines.pop_front())
    }

    /// The next line from a terminal, where more can be typed after an end of input.
    pub fn typed_line(&mut self) -> io::Result<Option<String>> {
        let line = self.read(Portion::Line);
        if matches!(line, Ok(None)) {
            self.ended = false;
            self.decoder = Decoder::default();
        }
        line
    }

    /// The next line, if there is no need to wait for it.
    pub fn arrived_line(&mut self) -> Option<String> {
        while self.lines.is_empty() && !self.ended {
            let bytes = self.arrived_chunk()?.ok()?;
            self.take_in(&bytes, Portion::Line);
        }
        self.lines.pop_front()
    }

    fn take_in(&mut self, bytes: &[u8], portion: Portion) {
        self.ended = bytes.is_empty();
        let text = self.decoder.decode(bytes, self.ended);
        for (index, piece) in text.split('\n').enumerate() {
            if index > 0 {
                self.lines.push_back(std::mem::take(&mut self.partial));
            }
            if portion == Portion::Tokens || self.partial.len() <= SOURCE_BYTES {
                self.partial.push_str(piece);
            }
        }
        if portion == Portion::Tokens && self.partial.len() > CHUNK {
            let space = text.contains([' ', '\t']).then(|| self.partial.rfind([' ', '\t'])).flatten();
            let end = space.or((self.partial.len() > INTEGER_BITS / 3).then_some(self.partial.len()));
            self.lines.extend(end.map(|end| self.partial.drain(..end).collect::<String>()));
        }
        if self.ended && !self.partial.is_empty() {
            self.lines.push_back(std::mem::take(&mut self.partial));
        }
    }

    #[cfg(unix)]
    fn arrived_chunk(&mut self) -> Option<Chunk> {
        // A full chunk means that the sender was held up in the middle of its text, and has more to come.
        let patience = if self.was_full { MOMENT } else { Duration::ZERO };
        (!self.asked && is_readable(patience)).then(|| self.chunk())
    }

    /// Here a pipe cannot be asked whether it has anything, so a read is given a moment to succeed.
    #[cfg(not(unix))]
    fn arrived_chunk(&mut self) -> Option<Chunk> {
        let patience = if self.was_full { MOMENT } else { Duration::from_millis(2) };
        let chunk = Self::ask(&mut self.reader, &mut self.asked).recv_timeout(patience).ok()?;
        Some(self.received(chunk))
    }

    fn chunk(&mut self) -> Chunk {
        let answers = Self::ask(&mut self.reader, &mut self.asked);
        let chunk = self.interrupt.receive(answers).ok_or(io::ErrorKind::Interrupted)?;
        self.received(chunk)
    }

    fn received(&mut self, chunk: Chunk) -> Chunk {
        self.asked = false;
        self.was_full = chunk.as_ref().is_ok_and(|bytes| bytes.len() >= PIPE_BLOCK);
        chunk
    }

    fn ask<'r>(reader: &'r mut Option<Reader>, asked: &mut bool) -> &'r Receiver<Chunk> {
        let (ask, answers) = reader.get_or_insert_with(|| {
            let ((ask, asks), (answer, answers)) = (mpsc::channel(), mpsc::channel());
            std::thread::spawn(move || asks.iter().try_for_each(|()| answer.send(read_chunk())));
            (ask, answers)
        });
        if !std::mem::replace(asked, true) {
            let _ = ask.send(());
        }
        answers
    }
}

/// Whether standard input has something to read, or has ended, within `patience`.
#[cfg(unix)]
pub fn is_readable(patience: Duration) -> bool {
    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    let (stdin, patience) = (io::stdin(), Timespec::try_from(patience).unwrap_or_default());
    poll(&mut [PollFd::new(&stdin, PollFlags::IN)], Some(&patience)).is_ok_and(|ready| ready > 0)
}

fn read_chunk() -> Chunk {
    let mut bytes = vec![0; CHUNK];
    let length = io::stdin().read(&mut bytes)?;
    bytes.truncate(length);
    Ok(bytes)
}
