//! `execTC`: the one way in which checking a file can run another program.

use std::io::Write;
use std::process::{Command, Stdio};

use super::{Ran, Stop};
use crate::elab::Elab;
use crate::term::Term;
use crate::term::builtin::Builtin;

impl<'a> Elab<'a> {
    /// Runs a program that the user trusts, without a shell, and gives its exit status and its two outputs.
    pub(super) fn execute(&mut self, name: Term, arguments: Term, input: Term) -> Ran<'a, Term> {
        let (name, input) = (self.read_text(name)?, self.read_text(input)?);
        let arguments = self.read_list(arguments)?.into_iter().map(|argument| self.read_text(argument));
        let arguments: Vec<&str> = arguments.collect::<Ran<'a, _>>()?;
        if !self.options.allow_exec {
            return Err(self.error("option-needed", "`execTC` needs --allow-exec").into());
        }
        let refusal = |message: String| Stop::from(self.error("exec", message));
        let program = (self.settings.trusted_program)(name).map_err(refusal)?;
        let mut command = Command::new(&program);
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let output = command.spawn().and_then(|mut child| {
            let pipe = child.stdin.take();
            // The input is written while the output is read, since either pipe may fill. It need not all be read.
            std::thread::scope(|scope| {
                scope.spawn(|| pipe.map(|mut pipe| pipe.write_all(input.as_bytes())));
                child.wait_with_output()
            })
        });
        let output = output.map_err(|error| refusal(format!("`{}` cannot be run: {error}", program.display())))?;
        let status = output.status.code().ok_or_else(|| refusal(format!("`{name}` was ended by a signal")))?;
        let texts = [&output.stdout, &output.stderr].map(|bytes| self.make_text(String::from_utf8_lossy(bytes)));
        let parts = [self.make_nat(status.unsigned_abs()), self.make(Builtin::Pair, &texts)];
        Ok(self.make(Builtin::Pair, &parts))
    }
}
