//! `check --watch` notices every kind of change, and prints what a fresh run prints.

use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::{fs, thread};

use super::{NAT, PATIENCE};
use crate::harness::{Folder, bantam};

struct Watch {
    folder: Folder,
    process: Child,
    output: Receiver<String>,
    log: Receiver<String>,
}

fn lines(stream: impl Read + Send + 'static) -> Receiver<String> {
    let (sender, lines) = mpsc::channel();
    thread::spawn(move || BufReader::new(stream).lines().map_while(Result::ok).try_for_each(|line| sender.send(line)));
    lines
}

impl Watch {
    fn start() -> Watch {
        let user = "open import Nat\nopen import Deep.B\nv : Vec ℕ size\nv = []\n";
        let deep = "module Deep.B where\nopen import Nat\nsize = zero\n";
        let files =
            [("a.agda-lib", "include: src"), ("src/Nat.agda", NAT), ("src/A.agda", user), ("src/Deep/B.agda", deep)];
        let folder = Folder::with(&files);
        let mut command = bantam(&folder.path(""));
        command.args(["check", "--json", "--watch"]).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut process = command.spawn().unwrap();
        let (output, log) = (lines(process.stdout.take().unwrap()), lines(process.stderr.take().unwrap()));
        let watch = Watch { folder, process, output, log };
        watch.expect(0);
        watch
    }

    /// Waits for the output of a fresh run, which has this status. A change may be seen half done before that.
    fn expect(&self, status: i32) {
        let (fresh, mut round) = (self.folder.check(&[]), String::new());
        assert_eq!(fresh.status, status, "{}", fresh.stdout);
        while round != fresh.stdout {
            if round.contains(r#""kind":"summary""#) {
                round.clear();
            }
            round += &(self.output.recv_timeout(PATIENCE).expect("another run") + "\n");
        }
    }

    fn expect_log(&self, part: &str) {
        while !self.log.recv_timeout(PATIENCE).expect(part).contains(part) {}
    }

    fn rename(&self, from: &str, to: &str) {
        fs::rename(self.folder.path(from), self.folder.path(to)).unwrap();
    }

    /// As many editors do.
    fn save_by_rename(&self, file: &str, text: &str) {
        self.folder.write("src/.swap", text);
        self.rename("src/.swap", file);
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

#[test]
fn a_save_checks_importers_only_if_they_could_notice() {
    let watch = Watch::start();
    watch.expect_log("checked 4 of 4");
    watch.save_by_rename("src/Nat.agda", &format!("-- Numbers.\n{NAT}"));
    watch.expect(0);
    watch.expect_log("checked 1 of 4");
    watch.save_by_rename("src/Deep/B.agda", "module Deep.B where\nopen import Nat\nsize = suc zero\n");
    watch.expect(1);
    watch.expect_log("checked 2 of 4");
}

#[test]
fn files_and_folders_may_come_and_go() {
    let watch = Watch::start();
    watch.folder.write("src/New/Er/C.agda", "module New.Er.C where\nx = y\n");
    watch.expect(1);
    watch.folder.write("src/New/Er/C.agda", "module New.Er.C where\n");
    watch.expect(0);
    fs::remove_dir_all(watch.folder.path("src/Deep")).unwrap();
    watch.expect(1);
    watch.folder.write("src/Deep/B.lagda.md", "```\nmodule Deep.B where\nopen import Nat\nsize = zero\n```\n");
    watch.expect(0);
}

#[test]
fn the_library_file_may_change_and_be_faulty_for_a_while() {
    let watch = Watch::start();
    watch.folder.write("a.agda-lib", "include src");
    watch.expect_log("error: ");
    watch.folder.write("a.agda-lib", "include: src\nflags: --no-pattern-matching");
    watch.expect(1);
}

#[test]
fn the_whole_tree_may_be_replaced() {
    let watch = Watch::start();
    watch.folder.write("other/Deep/B.agda", "module Deep.B where\nx = y\n");
    watch.rename("src", "old");
    watch.rename("other", "src");
    watch.expect(1);
    watch.folder.write("src/Deep/B.agda", "module Deep.B where\n");
    watch.expect(0);
}

#[test]
fn a_first_run_that_cannot_start_ends_it() {
    assert_eq!(Folder::with(&[]).run(&["check", "--watch", "Absent.agda"]).status, 2);
}
