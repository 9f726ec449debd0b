//! The current files as a host sees them, and what becomes of files when a state goes.

use std::cell::RefCell;
use std::io;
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
fn closing_reports_lost_output() {
    let runtime = Runtime::new(Dialect::Lua40).unwrap();
    runtime.run::<()>("writeto('/dev/full') write('lost')", "=test").unwrap();
    let error = runtime.close().unwrap_err();
    assert!(matches!(error, Error::LostOutput { .. }));
    assert_eq!(error.to_string(), "cannot write to /dev/full: No space left on device");
}
