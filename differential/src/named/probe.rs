//! What the actions of a generated parser call.

/// An attribute, or an option or a list of them, as one number.
pub trait Digest {
    /// The number.
    fn digest(&self) -> u64;
}

impl Digest for u64 {
    fn digest(&self) -> u64 {
        *self
    }
}

impl Digest for Option<u64> {
    fn digest(&self) -> u64 {
        hash(0, self.as_slice())
    }
}

impl Digest for Vec<u64> {
    fn digest(&self) -> u64 {
        hash(0, self)
    }
}

pub(super) fn hash(seed: u64, values: &[u64]) -> u64 {
    let mix = |hash: u64, value: &u64| {
        (hash ^ value).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(23) ^ 1
    };
    values.iter().fold(mix(seed, &0), mix)
}

/// The values that the actions of one parse gave, in order.
#[derive(Default)]
pub struct Log(pub Vec<u64>);

impl Log {
    /// The action with this number.
    pub fn act(&mut self, number: u64, inputs: &[&dyn Digest]) -> u64 {
        let value = hash(number, &inputs.iter().map(|input| input.digest()).collect::<Vec<_>>());
        self.0.push(value);
        value
    }
}
