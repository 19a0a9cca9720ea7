//! The `grammar!` language.
