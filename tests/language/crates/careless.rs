//! Clippy has something to say about each of these actions.

#![warn(clippy::pedantic)]

g::grammar! {
    #[parser(KIND, crate = g)]
    pub struct Careless;
    token N -> u8 = s:r"[0-9]+" => s.len() as u8;
    pub Start -> u8 { "a" n:N => n * 1, "b" n:N m:Next[n + 0] => m }
    Next[n: u8] -> u8 { "c" { let m: u8 = n.clone(); } "d" => m }
}
