//! Runs the `bantam` binary, in the checkout or in a folder made for one test.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

/// A finished run of the binary.
#[derive(Debug)]
pub struct Run {
    /// `-1` if a signal ended it.
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Run {
        let output = command.output().expect("the binary starts");
        let text = |bytes| String::from_utf8(bytes).expect("the output is UTF-8");
        let run = Run {
            status: output.status.code().unwrap_or(-1),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        };
        assert!(!run.stderr.contains("panicked at"), "{command:?}\n{}", run.stderr);
        run
    }

    /// The records of this kind in the output of `--json`.
    pub fn records(&self, kind: &str) -> Vec<Value> {
        let records = self.stdout.lines().map(|line| serde_json::from_str::<Value>(line).expect("a line of JSON"));
        records.filter(|record| record["kind"] == kind).collect()
    }

    /// The errors in the output of `--json`, each as `file:line:column code`.
    pub fn errors(&self) -> Vec<String> {
        let errors = self.records("diagnostic").into_iter().filter(|record| record["severity"] == "error");
        errors
            .map(|at| format!("{}:{}:{} {}", text(&at["file"]), at["line"], at["column"], text(&at["code"])))
            .collect()
    }
}

pub fn text(value: &Value) -> &str {
    value.as_str().expect("a string")
}

pub fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The binary, to be run in `folder`, blind to the libraries that the user has installed.
pub fn bantam(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_bantam"));
    command.current_dir(folder).env("AGDA_DIR", folder.join("agda-dir"));
    command
}

/// A temporary folder.
pub struct Folder(TempDir);

impl Folder {
    /// Each file is a relative path and its text.
    pub fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(TempDir::new().expect("a temporary folder"));
        files.iter().for_each(|(path, text)| folder.write(path, text));
        folder
    }

    pub fn path(&self, relative: &str) -> PathBuf {
        self.0.path().join(relative)
    }

    pub fn write(&self, relative: &str, bytes: impl AsRef<[u8]>) {
        let path = self.path(relative);
        fs::create_dir_all(path.parent().expect("a parent")).expect("the folder is made");
        fs::write(path, bytes).expect("the file is written");
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        Run::of(bantam(self.0.path()).args(arguments))
    }

    /// The title of a page once `script` has run in it. `None` if Chromium is missing, which is a failure in CI.
    pub fn title_in_chromium(&self, page: &str, script: &str) -> Option<String> {
        self.write("probe.html", fs::read_to_string(self.path(page)).expect("the page exists") + script);
        let mut chromium = Command::new("chromium");
        chromium.args(["--headless", "--disable-gpu", "--no-first-run", "--disable-background-networking"]);
        chromium.args(["--disable-component-update", "--disable-sync", "--disable-quic", "--dump-dom"]);
        chromium.arg(format!("--user-data-dir={}", self.path("browser").display()));
        if self.path("probe.html").metadata().expect("the copy exists").uid() == 0 {
            chromium.arg("--no-sandbox");
        }
        let Ok(output) = chromium.arg(self.path("probe.html")).output() else {
            assert!(std::env::var_os("CI").is_none(), "Chromium is not installed");
            eprintln!("skipped: Chromium is not installed");
            return None;
        };
        let dom = String::from_utf8_lossy(&output.stdout);
        let title = dom.split_once("<title>").and_then(|(_, rest)| rest.split_once("</title>"));
        Some(title.expect("the page has a title").0.to_owned())
    }

    /// `bantam check --json`, with these arguments.
    pub fn check(&self, arguments: &[&str]) -> Run {
        self.run(&[&["check", "--json"], arguments].concat())
    }
}
