//! Reads the editor's messages. lsp-server's own reader gives up at one that is not UTF-8, and
//! Neovim sends a buffer's bytes as they are.

use std::io::{self, BufRead, BufReader, ErrorKind, Read};
use std::sync::mpsc::{Receiver, channel};

use bstr::ByteSlice;
use lsp_server::Message;

/// After a body that is no message, which is an inner error, the next can still be read.
pub(super) type Incoming = io::Result<Result<Message, String>>;

/// Reads `input` on a thread of its own, so that the editor never waits for us.
pub(super) fn messages(input: impl Read + Send + 'static) -> io::Result<Receiver<Incoming>> {
    let (sender, receiver) = channel();
    std::thread::Builder::new().spawn(move || {
        let mut input = BufReader::new(input);
        while let Some(body) = read_body(&mut input).transpose() {
            let is_broken = body.is_err();
            if sender.send(body.map(|body| parse(&body))).is_err() || is_broken {
                break;
            }
        }
    })?;
    Ok(receiver)
}

fn read_body(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let Some((name, value)) = line.split_once_str(":") else { break };
        if name.eq_ignore_ascii_case(b"Content-Length") {
            length = value.to_str_lossy().trim().parse::<u64>().ok();
        }
    }
    let missing = || io::Error::new(ErrorKind::InvalidData, "a message has no Content-Length");
    let mut body = Vec::new();
    input.take(length.ok_or_else(missing)?).read_to_end(&mut body)?;
    Ok(Some(body))
}

/// Each stray byte becomes one U+FFFD, since an editor counts it as one column.
fn parse(body: &[u8]) -> Result<Message, String> {
    let mut text = String::with_capacity(body.len());
    for chunk in body.utf8_chunks() {
        text += chunk.valid();
        text.extend(chunk.invalid().iter().map(|_| char::REPLACEMENT_CHARACTER));
    }
    serde_json::from_str(&text).map_err(|cause| format!("cannot read a message: {cause}"))
}
