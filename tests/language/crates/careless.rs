//! Clippy has something to say about these actions, unless it is told not to.

#![warn(clippy::pedantic)]

g::grammar! {
    #[parser(KIND, crate = g)]
    pub struct Careless;
    token N -> u8 = s:r"[0-9]+" => s.len() as u8;
    pub Start -> u8 { "a" n:N => n * 1, "b" n:N m:Next[n + 0] => m }
    Next[n: u8] -> u8 { "c" { let m: u8 = n.clone(); } "d" => m }

    #[allow(clippy::cast_possible_truncation)]
    token Word -> u8 = s:r"[x-z]+" => s.len() as u8;
    #[allow(clippy::identity_op)]
    pub Excused -> u8 { n:Word => n * 1 }
}
