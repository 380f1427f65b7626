//! A value, with the reason for it and whether it is in doubt.

pub struct Decision<T> {
    pub value: T,
    pub reason: String,
    pub doubtful: bool,
}

pub fn sure<T>(value: T, reason: impl Into<String>) -> Decision<T> {
    Decision { value, reason: reason.into(), doubtful: false }
}

pub fn unsure<T>(value: T, reason: impl Into<String>) -> Decision<T> {
    Decision { value, reason: reason.into(), doubtful: true }
}
