//! Standard input as decoded lines. A thread does the waiting, so that Ctrl-C can end it.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::sync::mpsc::{self, Receiver, Sender};

use crate::limits::{INTEGER_BITS, SOURCE_BYTES};
use crate::runtime::Interrupt;
use crate::source::Decoder;

const CHUNK: usize = 1 << 16;

/// Empty at the end of the input.
type Chunk = io::Result<Vec<u8>>;

pub struct Stdin {
    lines: VecDeque<String>,
    /// The start of a line whose end has not come.
    partial: String,
    ended: bool,
    decoder: Decoder,
    /// Asks for a chunk, and gets it. Started on first use: most programs read nothing.
    reader: Option<(Sender<()>, Receiver<Chunk>)>,
    asked: bool,
    interrupt: Interrupt,
}

impl Stdin {
    pub fn new(interrupt: Interrupt) -> Stdin {
        let (lines, partial, decoder) = Default::default();
        Stdin { lines, partial, ended: false, decoder, reader: None, asked: false, interrupt }
    }

    pub fn has_line(&self) -> bool {
        !self.lines.is_empty()
    }

    pub fn unread(&mut self, line: String) {
        self.lines.push_front(line);
    }

    /// The next line. Unless `whole_line`, a long line comes in pieces that end between tokens.
    /// Memory is bounded either way: what is too long for any entry or number is cut, and still too long.
    pub fn read(&mut self, whole_line: bool) -> io::Result<Option<String>> {
        while self.lines.is_empty() && !self.ended {
            let bytes = self.chunk()?;
            self.ended = bytes.is_empty();
            let text = self.decoder.decode(&bytes, self.ended);
            for (index, piece) in text.split('\n').enumerate() {
                if index > 0 {
                    self.lines.push_back(std::mem::take(&mut self.partial));
                }
                if !whole_line || self.partial.len() <= SOURCE_BYTES {
                    self.partial.push_str(piece);
                }
            }
            if !whole_line && self.partial.len() > CHUNK {
                let space = text.contains([' ', '\t']).then(|| self.partial.rfind([' ', '\t'])).flatten();
                let end = space.or((self.partial.len() > INTEGER_BITS / 3).then_some(self.partial.len()));
                self.lines.extend(end.map(|end| self.partial.drain(..end).collect::<String>()));
            }
            if self.ended && !self.partial.is_empty() {
                self.lines.push_back(std::mem::take(&mut self.partial));
            }
        }
        Ok(self.lines.pop_front())
    }

    fn chunk(&mut self) -> Chunk {
        let (ask, answers) = self.reader.get_or_insert_with(|| {
            let ((ask, asks), (answer, answers)) = (mpsc::channel(), mpsc::channel());
            std::thread::spawn(move || asks.iter().try_for_each(|()| answer.send(read_chunk())));
            (ask, answers)
        });
        if !std::mem::replace(&mut self.asked, true) {
            let _ = ask.send(());
        }
        let chunk = self.interrupt.receive(answers).ok_or(io::ErrorKind::Interrupted)?;
        self.asked = false;
        chunk
    }
}

fn read_chunk() -> Chunk {
    let mut bytes = vec![0; CHUNK];
    let length = io::stdin().read(&mut bytes)?;
    bytes.truncate(length);
    Ok(bytes)
}
