//! A table with an entry for each binder of one phrase or item.

use std::ops::{Index, IndexMut};

use crate::analysis::resolve::Resolution;
use crate::syntax::BinderId;

#[derive(Clone)]
pub struct ByBinder<T> {
    first: u32,
    pub entries: Vec<T>,
}

impl<T: Clone> ByBinder<T> {
    pub fn new(resolution: &Resolution, entry: T) -> Self {
        let binders = resolution.binders();
        ByBinder { first: binders.start, entries: vec![entry; binders.len()] }
    }
}

impl<T> Index<BinderId> for ByBinder<T> {
    type Output = T;

    fn index(&self, binder: BinderId) -> &T {
        &self.entries[(binder.0 - self.first) as usize]
    }
}

impl<T> IndexMut<BinderId> for ByBinder<T> {
    fn index_mut(&mut self, binder: BinderId) -> &mut T {
        &mut self.entries[(binder.0 - self.first) as usize]
    }
}
