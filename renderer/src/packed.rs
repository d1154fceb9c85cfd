//! Lists of numbers for serde, as one run of bytes: one at a time, they cost as much to send as to compute.

use std::borrow::Borrow;

use serde::{Deserialize, Deserializer, Serializer};

/// A number of `N` bytes.
pub(crate) trait Plain<const N: usize>: Copy {
    fn to_bytes(self) -> [u8; N];
    fn from_bytes(bytes: [u8; N]) -> Self;
}

macro_rules! plain {
    ($($number:ty: $bytes:literal),*) => {$(
        impl Plain<$bytes> for $number {
            #[inline]
            fn to_bytes(self) -> [u8; $bytes] {
                self.to_le_bytes()
            }

            #[inline]
            fn from_bytes(bytes: [u8; $bytes]) -> Self {
                Self::from_le_bytes(bytes)
            }
        }
    )*};
}

plain!(u8: 1, u16: 2, u32: 4, f32: 4);

/// A list, or a shared one.
pub(crate) trait List: Borrow<Vec<Self::Item>> + From<Vec<Self::Item>> {
    type Item;
}

impl<T> List for Vec<T> {
    type Item = T;
}

impl<T> List for std::sync::Arc<Vec<T>> {
    type Item = T;
}

pub(crate) fn serialize<L: List<Item: Plain<N>>, S: Serializer, const N: usize>(
    list: &L,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let bytes: Vec<[u8; N]> = list.borrow().iter().map(|number| number.to_bytes()).collect();
    serializer.serialize_bytes(bytes.as_flattened())
}

pub(crate) fn deserialize<'de, L: List<Item: Plain<N>>, D: Deserializer<'de>, const N: usize>(
    deserializer: D,
) -> Result<L, D::Error> {
    let bytes: &[u8] = Deserialize::deserialize(deserializer)?;
    Ok(bytes.as_chunks().0.iter().copied().map(Plain::from_bytes).collect::<Vec<_>>().into())
}
