//! `grammar lsp`.

use crate::failure::Outcome;
use crate::output::Out;

/// Run a language server on standard input and output
///
/// An editor starts it. It serves .grammar, yacc and textbook files, and `grammar!` in .rs files.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  Neovim:  vim.lsp.config('grammar', { cmd = { 'grammar', 'lsp' } })
  Helix:   language-server.grammar = { command = \"grammar\", args = [\"lsp\"] }")]
pub struct Args {
    /// Many clients pass this, and there is no other transport
    #[arg(long, hide = true)]
    stdio: bool,
}

pub fn run(_: Args, out: &mut Out) -> Outcome {
    crate::lsp::serve(out)
}
