//! Interactive mode: each line is a chunk, unless it ends in a backslash.

use std::io::{self, IsTerminal};

use oldmoon::mlua::Value;
use oldmoon::{Result, Runtime};
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use crate::session::complain;
use crate::session::sys::names;

/// How the reading of a line ended.
#[derive(PartialEq)]
enum Ending {
    Line,
    Input,
    Cancelled,
}

pub fn read_commands(runtime: &Runtime, has_prompt: bool) -> Result<()> {
    let is_terminal = io::stdin().is_terminal() && io::stdout().is_terminal();
    let mut editor = is_terminal.then(DefaultEditor::new).and_then(std::result::Result::ok);
    let mut ending = Ending::Line;
    while ending != Ending::Input {
        let mut prompt = if has_prompt { prompt(runtime)? } else { Vec::new() };
        let mut command = Vec::new();
        loop {
            ending = match &mut editor {
                Some(editor) => edit_line(runtime, editor, &prompt, &mut command),
                None => read_line(runtime, &prompt, &mut command),
            };
            if ending != Ending::Line || command.pop_if(|last| *last == b'\\').is_none() {
                break;
            }
            command.push(b'\n');
            prompt.clear();
        }
        if ending != Ending::Cancelled {
            super::succeeded(runtime.run(&command, &command))?;
        }
    }
    runtime.write_output(if editor.is_some() { b"" } else { b"\n" });
    Ok(())
}

fn prompt(runtime: &Runtime) -> Result<Vec<u8>> {
    let text = runtime.lua().coerce_string(runtime.global::<Value>("_PROMPT")?)?;
    Ok(text.map_or(b"> ".to_vec(), |text| text.as_bytes().to_vec()))
}

fn read_line(runtime: &Runtime, prompt: &[u8], command: &mut Vec<u8>) -> Ending {
    runtime.write_output(prompt);
    if let Ok(true) = runtime.read_input_line(command) { Ending::Line } else { Ending::Input }
}

fn edit_line(
    runtime: &Runtime,
    editor: &mut DefaultEditor,
    prompt: &[u8],
    command: &mut Vec<u8>,
) -> Ending {
    // The editor clears its line. A line's width of spaces moves on to a fresh one, but only
    // if the script has left text on this one.
    let width = editor.dimensions().map_or(0, |(columns, _)| columns.into());
    runtime.write_output(format!("{:width$}\r", "").as_bytes());
    runtime.flush();
    match editor.readline(&*names::from_bytes(prompt).to_string_lossy()) {
        Ok(line) => {
            editor.add_history_entry(&line).ok();
            command.extend_from_slice(&names::to_bytes(&line));
            Ending::Line
        }
        Err(ReadlineError::Interrupted) => Ending::Cancelled,
        Err(ReadlineError::Eof) => Ending::Input,
        Err(error) => {
            complain(format!("lua: cannot read the line: {error}\n"));
            let is_bad_text = matches!(&error, ReadlineError::Io(cause) if cause.kind() == io::ErrorKind::InvalidData);
            if is_bad_text { Ending::Cancelled } else { Ending::Input }
        }
    }
}
