//! A tour as an array with each city's place in it, changed by 2-opt moves.

use crate::model::City;

/// Takes out the roads `a–b` and `c–d`, and puts in `a–c` and `b–d`. `b` follows `a` in the same direction in which
/// `d` follows `c`.
pub type Flip = [City; 4];

#[derive(Clone, Default)]
pub struct Order {
    pub cities: Vec<City>,
    places: Vec<usize>,
}

impl Order {
    pub fn load(&mut self, tour: &[City]) {
        tour.clone_into(&mut self.cities);
        self.places.resize(tour.len(), 0);
        tour.iter().enumerate().for_each(|(place, &city)| self.places[usize::from(city)] = place);
    }

    #[inline]
    fn place(&self, city: City) -> usize {
        self.places[usize::from(city)]
    }

    /// The city after this one, going `forward` or back.
    #[inline]
    pub fn next(&self, city: City, forward: bool) -> City {
        let (place, last) = (self.place(city), self.cities.len() - 1);
        self.cities[match forward {
            true if place == last => 0,
            true => place + 1,
            false if place == 0 => last,
            false => place - 1,
        }]
    }

    /// Whether `b` lies on the way from `a` to `c`, both included.
    #[inline]
    pub fn is_between(&self, a: City, b: City, c: City, forward: bool) -> bool {
        let (from, to) =
            if forward { (self.place(a), self.place(c)) } else { (self.place(c), self.place(a)) };
        let place = self.place(b);
        if from <= to { from <= place && place <= to } else { from <= place || place <= to }
    }

    /// Reverses the shorter side, and returns how many cities moved.
    pub fn flip(&mut self, [a, b, c, d]: Flip) -> usize {
        let (first, last) = if self.next(a, true) == b { (b, c) } else { (a, d) };
        let (count, mut low, mut high) = (self.cities.len(), self.place(first), self.place(last));
        let mut length = (high + count - low) % count + 1;
        if 2 * length > count {
            (low, high, length) = ((high + 1) % count, (low + count - 1) % count, count - length);
        }
        for _ in 0..length / 2 {
            self.cities.swap(low, high);
            self.places[usize::from(self.cities[low])] = low;
            self.places[usize::from(self.cities[high])] = high;
            low = if low + 1 == count { 0 } else { low + 1 };
            high = if high == 0 { count - 1 } else { high - 1 };
        }
        length
    }
}
