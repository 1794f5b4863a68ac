//! A set of numbers below a bound, to draw from and to change in constant time.

#[derive(Default)]
pub struct Subset {
    /// In no order.
    pub members: Vec<u32>,
    places: Vec<u32>,
}

impl Subset {
    const ABSENT: u32 = u32::MAX;

    pub fn empty(bound: usize) -> Self {
        Self { members: Vec::new(), places: vec![Self::ABSENT; bound] }
    }

    pub fn has(&self, number: usize) -> bool {
        self.places[number] != Self::ABSENT
    }

    pub fn insert(&mut self, number: usize) {
        self.places[number] = self.members.len() as u32;
        self.members.push(number as u32);
    }

    pub fn remove(&mut self, number: usize) {
        let place = std::mem::replace(&mut self.places[number], Self::ABSENT);
        self.members.swap_remove(place as usize);
        if let Some(&moved) = self.members.get(place as usize) {
            self.places[moved as usize] = place;
        }
    }
}
