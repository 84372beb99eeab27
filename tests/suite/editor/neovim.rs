//! A session with a real client: Neovim, without a screen, runs `session.lua`.

use std::fs;
use std::process::{Command, Stdio};

use super::NAT;
use crate::harness::Folder;

#[test]
fn neovim_edits_a_file_with_the_server() {
    let source = "open import Nat\n𝔸 : ℕ → ℕ\n𝔸 n = suc 𝔹\n";
    let folder = Folder::with(&[("Nat.agda", NAT), ("A.agda", source), ("session.lua", include_str!("session.lua"))]);
    let mut neovim = Command::new("nvim");
    neovim.args(["--headless", "--clean", "-n", "A.agda", "-c", "luafile session.lua"]).stdin(Stdio::null());
    neovim.current_dir(folder.path("")).env("BANTAM", env!("CARGO_BIN_EXE_bantam"));
    for variable in ["AGDA_DIR", "XDG_CACHE_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"] {
        neovim.env(variable, folder.path("home"));
    }
    let Ok(output) = neovim.output() else {
        assert!(std::env::var_os("CI").is_none(), "Neovim is not installed");
        return eprintln!("skipped: Neovim is not installed");
    };
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let saved = fs::read_to_string(folder.path("A.agda")).unwrap();
    assert_eq!(saved, "open import Nat\n𝔸 : ℕ → ℕ\n𝔸 zero = suc ?\n𝔸 (suc n) = suc ?\n");
}
