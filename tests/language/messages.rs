//! What the people who write the input are told.
