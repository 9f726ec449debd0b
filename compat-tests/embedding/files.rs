//! The current files as a host sees them, and what becomes of files when a state goes.

use std::cell::RefCell;
use std::io::{self, ErrorKind};
use std::process::ExitStatus;
use std::rc::Rc;

use oldmoon::{Device, Dialect, Direction, Error, Runtime};

use crate::{eval, lua4};

#[derive(Clone, Default)]
struct Console(Rc<RefCell<Vec<u8>>>);

impl Device for Console {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().extend_from_slice(bytes);
        Ok(bytes.len())
    }
}

#[test]
fn a_host_redirects_the_output_of_both_eras() {
    let ((runtime, world), console) = (lua4(), Console::default());
    let before = runtime.current_file(Direction::Output).unwrap();
    let handle = runtime.create_file(console.clone(), Direction::Output).unwrap();
    runtime.set_current_file(Direction::Output, &handle).unwrap();
    runtime.run::<()>("write('old ') io.write('new')", "=test").unwrap();
    assert_eq!(handle, runtime.global("_OUTPUT").unwrap());
    runtime.set_current_file(Direction::Output, &before).unwrap();
    runtime.run::<()>("write('back')", "=test").unwrap();
    runtime.flush();
    assert_eq!((console.0.take(), world.output()), (b"old new".into(), b"back".into()));
}

#[test]
fn states_share_no_current_files() {
    let (first, world) = lua4();
    let second = Runtime::builder().host(world.clone()).build().unwrap();
    world.set_file("f", "from the file");
    world.add_input("from the input");
    first.run::<()>("readfrom('f')", "=test").unwrap();
    assert_eq!(eval(&second, "return read()"), "from the input");
    assert_eq!(eval(&first, "return read()"), "from the file");
}

#[test]
fn dropping_a_state_flushes_its_files() {
    let (runtime, world) = lua4();
    runtime.run::<()>("writeto('save') write('kept')", "=test").unwrap();
    drop(runtime);
    assert_eq!(world.file("save").unwrap(), b"kept");
}

#[test]
#[cfg_attr(windows, ignore = "needs /dev/full; a faulty device stands in below")]
fn closing_reports_lost_output() {
    let runtime = Runtime::new(Dialect::Lua40).unwrap();
    runtime.run::<()>("writeto('/dev/full') write('lost')", "=test").unwrap();
    let error = runtime.close().unwrap_err();
    assert!(matches!(error, Error::LostOutput { .. }));
    assert_eq!(error.to_string(), "cannot write to /dev/full: No space left on device");
}

/// Interrupts every other call, moves one byte in the rest, and cannot be closed.
#[derive(Clone, Default)]
struct Faulty {
    bytes: Rc<RefCell<Vec<u8>>>,
    was_interrupted: bool,
}

impl Faulty {
    fn interrupt(&mut self) -> io::Result<()> {
        self.was_interrupted ^= true;
        if self.was_interrupted { Err(ErrorKind::Interrupted.into()) } else { Ok(()) }
    }
}

impl Device for Faulty {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.interrupt()?;
        let mut bytes = self.bytes.borrow_mut();
        let count = bytes.len().min(1);
        buffer[..count].copy_from_slice(bytes.drain(..count).as_slice());
        Ok(count)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.interrupt()?;
        self.bytes.borrow_mut().push(bytes[0]);
        Ok(1)
    }

    fn close(self: Box<Self>) -> io::Result<Option<ExitStatus>> {
        Err(io::Error::other("the server has gone"))
    }
}

/// A runtime in which the globals `sink` and `source` are the two ends of one faulty device.
fn with_faulty_files() -> Runtime {
    let ((runtime, _), device) = (lua4(), Faulty::default());
    for (name, direction) in [("sink", Direction::Output), ("source", Direction::Input)] {
        runtime.set_global(name, runtime.create_file(device.clone(), direction).unwrap()).unwrap();
    }
    runtime
}

#[test]
fn short_and_interrupted_reads_and_writes_are_tried_again() {
    let script = "
        write(sink, '12.5 word line\\nabc=rest') flush(sink)
        return format('%s|%s|%s|%s|%s', read(source, '*n', '*w', '*l', 3, '{=}.*'))";
    assert_eq!(eval(&with_faulty_files(), script), "12.5|word| line|abc|rest");
}

#[test]
fn a_failed_close_is_told_to_the_script_or_else_to_the_host() {
    let told = "local is_done, cause = closefile(sink) return tostring(is_done) .. ': ' .. cause";
    assert_eq!(eval(&with_faulty_files(), told), "nil: the server has gone");
    let runtime = with_faulty_files();
    runtime
        .run::<()>("closefile(source) write(sink, 'x') sink = nil collectgarbage()", "=test")
        .unwrap();
    assert!(runtime.close().unwrap_err().to_string().ends_with(": the server has gone"));
}
