//! A session gives what a fresh run gives, and does no more work than an edit calls for.

use std::fs;

use tempfile::TempDir;

use super::Session;
use crate::driver::{Config, Report};

const MODULES: usize = 6;

/// Everything in a report but times.
fn outcome(report: &Report) -> Vec<String> {
    let line =
        |it: &crate::ModuleReport| format!("{:?}", (&it.file, it.status, it.counters, &it.diagnostics, &it.goals));
    report.modules.iter().map(line).collect()
}

struct Library {
    folder: TempDir,
    session: Session,
}

impl Library {
    fn new(config: Config) -> Library {
        let folder = TempDir::new().unwrap();
        let session = Session::new(config.path(folder.path()));
        let library = Library { folder, session };
        library.write("l.agda-lib", "include: .");
        library.write("Base.agda", "data B : Set where\n  t f : B\ndata Is : B → Set where\n  it : Is t\n");
        library
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.folder.path().join(name), text).unwrap();
    }

    /// How many modules had to be checked for the result of a fresh run.
    fn round(&mut self) -> usize {
        self.session.reload().unwrap();
        let round = self.session.run(&mut ()).unwrap();
        assert_eq!(outcome(&round.report), outcome(&self.session.config.check().unwrap()));
        round.checked
    }
}

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }

    /// Mostly the first, so that chains of modules are often accepted.
    fn mostly<'t>(&mut self, choices: &[&'t str]) -> &'t str {
        if self.below(5) > 0 { choices[0] } else { choices[self.below(choices.len())] }
    }

    /// Each line has forms that an importer can tell apart, and its last lines depend on those of an import.
    fn module(&mut self, number: usize, import: usize) -> String {
        let lines = [
            self.mostly(&["", "-- moved\n", "{-# OPTIONS --safe #-}", "{-# OPTIONS --allow-unsolved-metas #-}"]),
            &format!("module M{number} where\nopen import Base"),
            &if import == number { "module I where\n  v = t".to_owned() } else { format!("import M{import} as I") },
            self.mostly(&[
                "",
                "private\n  extra = t",
                "extra = f",
                "bad : B\nbad = Set",
                "goal : Is I.v\ngoal = ?",
                "(",
            ]),
            self.mostly(&[
                "v = I.v",
                "v = t",
                "v = f",
                "abstract\n  v : B\n  v = t",
                "private\n  v = t",
                "postulate v : B",
            ]),
            self.mostly(&["", "{-# WARNING_ON_USAGE v \"old\" #-}", "{-# WARNING_ON_IMPORT \"old\" #-}"]),
            self.mostly(&["infixr 5 _∧_", "infixl 5 _∧_", "infix 5 _∧_"]),
            "_∧_ : B → B → B",
            self.mostly(&["a ∧ b = a", "a ∧ b = b", "t ∧ b = t\nf ∧ b = f"]),
            self.mostly(&["pattern p = t", "pattern p = f"]),
            self.mostly(&["instance\n  i : Is t\n  i = it", "i : Is t\ni = it"]),
            "_ : Is I.v\n_ = it",
            if import == number { "" } else { "_ : Is (I.p I.∧ f I.∧ f)\n_ = it" },
        ];
        lines.join("\n") + "\n"
    }
}

#[test]
fn random_edits_give_the_results_of_a_fresh_run() {
    let editing = Config { editing: true, ..Config::new().keep_going() };
    for (seed, config) in [(1, Config::new()), (2, Config::new().keep_going()), (3, editing)] {
        let (mut library, mut random, mut checked) = (Library::new(config), Random(seed), 0);
        for _ in 0..150 {
            let number = random.below(MODULES);
            let import = if random.below(8) == 0 { random.below(MODULES) } else { number.saturating_sub(1) };
            match random.below(20) {
                0 => _ = fs::remove_file(library.folder.path().join(format!("M{number}.agda"))),
                1 => library.write("l.agda-lib", random.mostly(&["include: .", "include: .\nflags: --without-K"])),
                _ => library.write(&format!("M{number}.agda"), &random.module(number, import)),
            }
            checked += library.round();
        }
        assert!(checked < 150 * MODULES / 2, "{checked} checks");
    }
}

#[test]
fn importers_are_checked_only_if_the_exports_change() {
    let mut library = Library::new(Config::new());
    let module =
        |comment, open, sealed| format!("{comment}open import Base\nv = {open}\nabstract\n  w : B\n  w = {sealed}\n");
    library.write("A.agda", &module("", "t", "t"));
    library.write("B.agda", "open import A public\n");
    library.write("C.agda", "open import Base\nopen import B\n_ : Is v\n_ = it\n");
    assert_eq!(library.round(), 5);
    assert_eq!(library.round(), 0);
    library.write("A.agda", &module("-- every span moves\n", "t", "t"));
    assert_eq!(library.round(), 1);
    library.write("A.agda", &module("", "t", "f"));
    assert_eq!(library.round(), 1, "no importer sees an abstract body");
    library.write("A.agda", &module("", "f", "f"));
    assert_eq!(library.round(), 3, "B exports the same names, but they mean something else");
}

#[test]
fn nothing_is_kept_of_deleted_files() {
    let mut library = Library::new(Config::new());
    for number in 0..30 {
        library.write(&format!("M{number}.agda"), "open import Base\n");
        library.round();
        fs::remove_file(library.folder.path().join(format!("M{number}.agda"))).unwrap();
    }
    assert_eq!((library.session.kept.len(), library.session.retired.len(), library.session.id_count), (3, 0, 4));
}
