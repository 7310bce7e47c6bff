//! Bytes to text, however an editor saved them. Files, piped entries and input all come through here.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes a stream piece by piece, giving `\n` for every kind of line end.
#[derive(Default)]
pub struct Decoder {
    started: bool,
    utf16: Option<encoding_rs::Decoder>,
    /// Bytes that mean nothing until more arrive.
    held: Vec<u8>,
    after_return: bool,
}

impl Decoder {
    /// The text of the next `bytes`; `last` says that the stream ends with them.
    pub fn decode(&mut self, bytes: &[u8], last: bool) -> String {
        self.held.extend_from_slice(bytes);
        if !self.started {
            // A mark is up to three bytes, but a line of one byte must not wait for more.
            if !last && self.held.len() < 3 && !self.held.ends_with(b"\n") {
                return String::new();
            }
            self.start();
        }
        let mut text = match &mut self.utf16 {
            Some(decoder) => {
                let bytes = std::mem::take(&mut self.held);
                let mut text = String::with_capacity(bytes.len() * 2 + 16);
                let _ = decoder.decode_to_string(&bytes, &mut text, last);
                text
            }
            None => self.narrow(last),
        };
        if !text.is_empty() {
            let was_after_return = std::mem::replace(&mut self.after_return, text.ends_with('\r'));
            if was_after_return && text.starts_with('\n') {
                text.remove(0);
            }
        }
        unify_line_ends(text)
    }

    fn start(&mut self) {
        self.started = true;
        let (encoding, mark) = Encoding::for_bom(&self.held).unwrap_or((unmarked(&self.held), 0));
        self.held.drain(..mark);
        self.utf16 = (encoding != UTF_8).then(|| encoding.new_decoder_without_bom_handling());
    }

    /// UTF-8 where it is valid, and Windows-1252 (which includes Latin-1) where it is not.
    fn narrow(&mut self, last: bool) -> String {
        let bytes = match String::from_utf8(std::mem::take(&mut self.held)) {
            Ok(text) => return text,
            Err(error) => error.into_bytes(),
        };
        let mut text = String::with_capacity(bytes.len());
        let mut chunks = bytes.utf8_chunks().peekable();
        while let Some(chunk) = chunks.next() {
            text.push_str(chunk.valid());
            if chunks.peek().is_none() && !last {
                self.held = chunk.invalid().to_vec();
            } else {
                text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
            }
        }
        text
    }
}

/// Programs start in ASCII, so UTF-16 without a mark shows as a zero in every other byte.
fn unmarked(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [1..=127, 0, 1..=127, 0, ..] => UTF_16LE,
        [0, 1..=127, 0, 1..=127, ..] => UTF_16BE,
        _ => UTF_8,
    }
}

/// The text of a whole file.
pub fn decode(bytes: &[u8]) -> String {
    Decoder::default().decode(bytes, true)
}

/// The same, or nothing if the file is not text.
pub fn decode_program(bytes: &[u8]) -> Option<String> {
    let mut text = decode(bytes);
    // DOS editors end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\x1a').len());
    let odd = text.bytes().filter(|byte| matches!(byte, 1..=8 | 14..=26 | 28..=31)).count();
    let binary = text.contains('\0') || (odd > 8 && odd * 20 > text.len());
    (!binary).then_some(text)
}

pub fn unify_line_ends(text: String) -> String {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stream_decodes_the_same_wherever_it_is_cut() {
        let text = "x é\r\ny €\rz\n";
        let utf16 = [0xff, 0xfe].into_iter().chain(text.encode_utf16().flat_map(u16::to_le_bytes));
        let marked = [b"\xef\xbb\xbf", text.as_bytes()].concat();
        for bytes in [marked, utf16.collect(), b"x \xe9\r\ny \x80\rz\n".to_vec()] {
            for size in 1..bytes.len() {
                let mut decoder = Decoder::default();
                let pieces: String = bytes.chunks(size).map(|c| decoder.decode(c, false)).collect();
                assert_eq!(pieces + &decoder.decode(&[], true), "x é\ny €\nz\n");
            }
        }
    }
}
