//! Tells Zed how to start `carpc lsp`.

use zed_extension_api::{Command, Extension, LanguageServerId, Result, Worktree};

struct Carpentry;

impl Extension for Carpentry {
    fn new() -> Self {
        Self
    }

    fn language_server_command(
        &mut self,
        _: &LanguageServerId,
        worktree: &Worktree,
    ) -> Result<Command> {
        let command = worktree.which("carpc").ok_or("install carpc on your PATH")?;
        Ok(Command { command, args: vec!["lsp".into()], env: worktree.shell_env() })
    }
}

zed_extension_api::register_extension!(Carpentry);
