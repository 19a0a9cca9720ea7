//! What every packed format is made of: arrays of fixed-size records, in little-endian bytes.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

/// A value with a packed form of a fixed size.
pub(crate) trait Record: Sized {
    /// The size of that form, in bytes.
    const SIZE: usize;
    /// `[u8; SIZE]`, which a trait cannot spell.
    type Bytes: AsRef<[u8]> + 'static;

    fn write(&self, out: &mut Vec<u8>);

    /// Reads the record that starts at byte `at`.
    fn read(bytes: &[u8], at: usize) -> Self;
}

macro_rules! integers {
    ($($type:ty: $($offset:literal)*;)*) => {$(
        impl Record for $type {
            const SIZE: usize = size_of::<Self>();
            type Bytes = [u8; size_of::<$type>()];

            #[inline]
            fn write(&self, out: &mut Vec<u8>) {
                out.extend_from_slice(&self.to_le_bytes());
            }

            #[inline(always)]
            fn read(bytes: &[u8], at: usize) -> Self {
                // The optimiser reads a chunk in one step, but it costs a debug build several calls.
                if !cfg!(debug_assertions) && let Some(chunk) = bytes[at..].first_chunk() {
                    return Self::from_le_bytes(*chunk);
                }
                Self::from_le_bytes([$(bytes[at + $offset]),*])
            }
        }
    )*};
}

integers! {
    u8: 0;
    u16: 0 1;
    u32: 0 1 2 3;
    u64: 0 1 2 3 4 5 6 7;
}

/// Packs a type as another, given the conversions there and back.
macro_rules! packed_as {
    ($type:ty as $packed:ty, |$value:ident| $pack:expr, |$number:ident| $unpack:expr $(,)?) => {
        impl crate::record::Record for $type {
            const SIZE: usize = <$packed as crate::record::Record>::SIZE;
            type Bytes = [u8; <$type as crate::record::Record>::SIZE];

            #[inline]
            fn write(&self, out: &mut alloc::vec::Vec<u8>) {
                let $value = *self;
                <$packed as crate::record::Record>::write(&$pack, out);
            }

            #[inline(always)]
            fn read(bytes: &[u8], at: usize) -> Self {
                let $number = <$packed as crate::record::Record>::read(bytes, at);
                $unpack
            }
        }
    };
}
pub(crate) use packed_as;

packed_as!(bool as u8, |flag| u8::from(flag), |byte| byte != 0);
packed_as!(usize as u32, |count| count as u32, |number| number as usize);
packed_as!(
    Option<usize> as u32,
    |index| index.map_or(0, |index| index as u32 + 1),
    |number| (number as usize).checked_sub(1),
);

/// Declares a struct whose packed form is its fields, one after another.
macro_rules! record {
    ($(
        $(#[$attribute:meta])*
        $vis:vis struct $name:ident {
            $($(#[$doc:meta])* $field_vis:vis $field:ident: $type:ty,)*
        }
    )*) => {$(
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        $vis struct $name {
            $($(#[$doc])* $field_vis $field: $type,)*
        }

        impl crate::record::Record for $name {
            const SIZE: usize = 0 $(+ <$type as crate::record::Record>::SIZE)*;
            type Bytes = [u8; <$name as crate::record::Record>::SIZE];

            #[inline]
            fn write(&self, out: &mut alloc::vec::Vec<u8>) {
                $(crate::record::Record::write(&self.$field, out);)*
            }

            #[inline(always)]
            fn read(bytes: &[u8], mut at: usize) -> Self {
                $(
                    let $field = <$type as crate::record::Record>::read(bytes, at);
                    at += <$type as crate::record::Record>::SIZE;
                )*
                let _ = at;
                Self { $($field),* }
            }
        }
    )*};
}
pub(crate) use record;

record! {
    /// A run of the records of some array.
    pub(crate) struct Extent {
        pub start: usize,
        pub end: usize,
    }
}

impl Extent {
    /// Adds records to an array that is being built, and tells where they are.
    pub fn append<R>(array: &mut Vec<R>, records: impl IntoIterator<Item = R>) -> Self {
        let start = array.len();
        array.extend(records);
        Self { start, end: array.len() }
    }
}

/// Packed records, which are read in place.
pub(crate) struct Array<'t, R: Record>(&'t [R::Bytes]);

impl<R: Record> Copy for Array<'_, R> {}

impl<R: Record> Clone for Array<'_, R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R: Record> fmt::Debug for Array<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{} records]", self.len())
    }
}

impl<'t, R: Record> Array<'t, R> {
    #[inline(always)]
    pub const fn len(self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub const fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    #[inline(always)]
    pub fn get(self, index: usize) -> Option<R> {
        if index < self.0.len() { Some(self.at(index)) } else { None }
    }

    #[inline(always)]
    pub fn at(self, index: usize) -> R {
        R::read(self.0[index].as_ref(), 0)
    }

    #[inline]
    pub fn slice(self, Extent { start, end }: Extent) -> Self {
        Self(&self.0[start..end])
    }

    #[inline]
    pub fn iter(self) -> impl DoubleEndedIterator<Item = R> + ExactSizeIterator + Clone {
        self.0.iter().map(|record| R::read(record.as_ref(), 0))
    }
}

impl<'t> Array<'t, u8> {
    #[inline]
    pub const fn as_bytes(self) -> &'t [u8] {
        self.0.as_flattened()
    }
}

crate::id::packed_ids! {
    /// Indexes the names that go with packed bytes.
    pub(crate) NameId;
}

/// Writes the parts of a format in turn.
#[derive(Default)]
pub(crate) struct Writer {
    pub bytes: Vec<u8>,
    /// These stay apart from the bytes, so that the runtime can hand out `&'static str`s.
    pub names: Vec<String>,
}

impl Writer {
    pub fn number(&mut self, number: u32) {
        number.write(&mut self.bytes);
    }

    pub fn long_number(&mut self, number: u64) {
        number.write(&mut self.bytes);
    }

    pub fn flag(&mut self, flag: bool) {
        flag.write(&mut self.bytes);
    }

    pub fn array<R: Record>(&mut self, records: &[R]) {
        self.number(records.len() as u32);
        self.bytes.reserve(records.len() * R::SIZE);
        for record in records {
            record.write(&mut self.bytes);
        }
    }

    pub fn name(&mut self, name: &str) -> NameId {
        self.names.push(name.into());
        NameId::new(self.names.len() - 1)
    }
}

/// Reads the parts of a format, in the order in which a [`Writer`] wrote them.
pub(crate) struct Reader<'t>(pub &'t [u8]);

impl<'t> Reader<'t> {
    const fn take(&mut self, length: usize) -> &'t [u8] {
        let (taken, rest) = self.0.split_at(length);
        self.0 = rest;
        taken
    }

    pub const fn number(&mut self) -> u32 {
        let bytes = self.take(4);
        u32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]])
    }

    pub const fn long_number(&mut self) -> u64 {
        let low = self.number() as u64;
        (self.number() as u64) << 32 | low
    }

    pub const fn flag(&mut self) -> bool {
        self.take(1)[0] != 0
    }

    pub const fn array<R: Record<Bytes = [u8; SIZE]>, const SIZE: usize>(
        &mut self,
    ) -> Array<'t, R> {
        let count = self.number() as usize;
        Array(self.take(count * SIZE).as_chunks().0)
    }
}
