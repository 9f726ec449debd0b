//! Makes one chunk of the several in a file, so that one source can stand for the file.

use super::code::{Callee, Chunk, Function, Instruction, LocalName, Op, Place};

/// Each script becomes `do local script = function() ... end script() end`, in which its
/// `return` and its locals end with it. The scripts cannot all start on line 1, so none keeps
/// its lines.
pub(super) fn joined(mut chunks: Vec<Chunk<'_>>) -> Chunk<'_> {
    if chunks.len() == 1 {
        return chunks.remove(0);
    }
    let (compiler, count) = (chunks[0].compiler, chunks.len());
    let (mut ops, mut locals) = (Vec::new(), Vec::new());
    for (index, chunk) in chunks.into_iter().enumerate() {
        locals.push(LocalName { name: b"script", statement: Place::Address(ops.len() + 1) });
        ops.extend([Op::Closure(Box::new(chunk.main), 0), Op::Local(0)]);
        let call = |results| Op::Call { callee: Callee::UnderArguments(0), results };
        if chunk.keeps_results && index + 1 == count {
            ops.extend([call(None), Op::Return(1)]);
        } else {
            ops.push(call(Some(0)));
        }
        ops.push(Op::Pop(1));
    }
    ops.push(Op::End);
    let code = (1..)
        .zip(ops)
        .map(|(address, op)| Instruction { op, line: 0, address, named_by: None })
        .collect();
    let main = Function { source: None, line: 0, parameters: 0, is_vararg: false, locals, code };
    Chunk { compiler, main, has_lines: false, keeps_results: true }
}
