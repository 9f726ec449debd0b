//! A host's file that calls back into its runtime.

use std::io;

use oldmoon::{Device, Direction, Runtime};

use crate::{lua4, text};

struct Logged(Runtime);

impl Device for Logged {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write_output(&[b"[", bytes, b"]"].concat());
        self.0.flush();
        assert!(self.0.read_input_line(&mut Vec::new()).is_err());
        assert!(Runtime::of(self.0.lua()).unwrap().close().is_err());
        Ok(bytes.len())
    }
}

#[test]
fn output_from_inside_a_device_comes_right_after_its_call() {
    let (runtime, world) = lua4();
    let logged = Logged(Runtime::of(runtime.lua()).unwrap());
    runtime.set_global("log", runtime.create_file(logged, Direction::Output).unwrap()).unwrap();
    let script = "f = openfile('f', 'w') write(f, 'flushed') write('1') write(log, 'a') closefile(log) write('2')";
    runtime.run::<()>(script, "=test").unwrap();
    assert_eq!(text(world.output()), "1[a]2");
    assert_eq!(world.file("f").unwrap(), b"flushed");
}
