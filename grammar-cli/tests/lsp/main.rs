//! `grammar lsp`, spoken to as an editor speaks to it.

mod client;
mod features;
mod neovim;
mod protocol;
