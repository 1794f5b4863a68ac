//! Clauses of three or more literals, stored end to end in one vector.
//!
//! Each remembers where its last search for a watch ended: Gent, *Optimal Implementation of Watched
//! Literals and More General Techniques* (JAIR 48, 2013).

use crate::Lit;

/// Where a clause starts in the arena. It is valid until the next compaction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ClauseRef(pub u32);

// A header is three words, stored in the literals' own type so that a clause is one plain slice.
const LENGTH: usize = 0;
const MARKS: usize = 1;
/// Where the last search for a watch ended; during compaction, the clause's new place.
const CURSOR: usize = 2;
const HEADER: usize = 3;

const LEARNED: usize = 1;
const DELETED: usize = 1 << 1;
const VIVIFIED: usize = 1 << 2;
/// Two bits: how many more reductions a clause survives without being used.
const CREDIT_SHIFT: usize = 3;
const GLUE_SHIFT: usize = 5;
const MAX_GLUE: u32 = 1 << 20;

/// Invariants:
/// - A clause has distinct variables, and its first two literals are the watched ones.
/// - While a clause is a reason, the literal that it implied is its first, and all others are false.
/// - The cursor is at least 2 and less than the length.
#[derive(Default)]
pub struct Arena {
    words: Vec<Lit>,
}

impl Arena {
    /// Stores a clause. A learned one comes with its glue: the number of decision levels it spans (LBD).
    pub fn add(&mut self, lits: &[Lit], glue: Option<u32>) -> ClauseRef {
        let clause = ClauseRef(self.words.len() as u32);
        let marks =
            glue.map_or(0, |glue| LEARNED | 1 << CREDIT_SHIFT | (glue.min(MAX_GLUE) as usize) << GLUE_SHIFT);
        self.words.extend([lits.len(), marks, 2].map(Lit::from_index));
        self.words.extend_from_slice(lits);
        clause
    }

    #[inline]
    fn field(&self, clause: ClauseRef, field: usize) -> usize {
        self.words[clause.0 as usize + field].index()
    }

    #[inline]
    fn set_field(&mut self, clause: ClauseRef, field: usize, value: usize) {
        self.words[clause.0 as usize + field] = Lit::from_index(value);
    }

    #[inline]
    pub fn lits(&self, clause: ClauseRef) -> &[Lit] {
        &self.words[clause.0 as usize + HEADER..][..self.field(clause, LENGTH)]
    }

    /// The search cursor and the literals, for propagation.
    #[inline]
    pub fn open(&mut self, clause: ClauseRef) -> (&mut Lit, &mut [Lit]) {
        let (header, rest) = self.words[clause.0 as usize..].split_at_mut(HEADER);
        let length = header[LENGTH].index();
        (&mut header[CURSOR], &mut rest[..length])
    }

    #[inline]
    pub fn is_learned(&self, clause: ClauseRef) -> bool {
        self.field(clause, MARKS) & LEARNED != 0
    }

    pub fn is_deleted(&self, clause: ClauseRef) -> bool {
        self.field(clause, MARKS) & DELETED != 0
    }

    /// Its watches stay until the next compaction.
    pub fn delete(&mut self, clause: ClauseRef) {
        self.set_field(clause, MARKS, self.field(clause, MARKS) | DELETED);
    }

    pub fn is_vivified(&self, clause: ClauseRef) -> bool {
        self.field(clause, MARKS) & VIVIFIED != 0
    }

    pub fn set_vivified(&mut self, clause: ClauseRef) {
        self.set_field(clause, MARKS, self.field(clause, MARKS) | VIVIFIED);
    }

    #[inline]
    pub fn glue(&self, clause: ClauseRef) -> u32 {
        (self.field(clause, MARKS) >> GLUE_SHIFT) as u32
    }

    pub fn credit(&self, clause: ClauseRef) -> u32 {
        (self.field(clause, MARKS) >> CREDIT_SHIFT & 3) as u32
    }

    #[inline]
    pub fn rate(&mut self, clause: ClauseRef, glue: u32, credit: u32) {
        let flags = self.field(clause, MARKS) & ((1 << CREDIT_SHIFT) - 1);
        self.set_field(
            clause,
            MARKS,
            flags | (credit as usize) << CREDIT_SHIFT | (glue as usize) << GLUE_SHIFT,
        );
    }

    pub fn size(&self) -> usize {
        self.words.len()
    }

    /// Every clause, deleted ones included, oldest first.
    pub fn clauses(&self) -> impl Iterator<Item = ClauseRef> {
        let within = |start: usize| (start < self.words.len()).then_some(ClauseRef(start as u32));
        std::iter::successors(within(0), move |&clause| {
            within(clause.0 as usize + HEADER + self.field(clause, LENGTH))
        })
    }

    /// Moves the live clauses into a new arena, and returns the old one to ask [`Arena::moved_to`].
    pub fn compact(&mut self) -> Self {
        let mut old = std::mem::take(self);
        self.words.reserve(old.words.len());
        let mut start = 0;
        while start < old.words.len() {
            let clause = ClauseRef(start as u32);
            let end = start + HEADER + old.field(clause, LENGTH);
            if !old.is_deleted(clause) {
                let place = self.words.len();
                self.words.extend_from_slice(&old.words[start..end]);
                old.set_field(clause, CURSOR, place);
            }
            start = end;
        }
        old
    }

    pub fn moved_to(&self, clause: ClauseRef) -> Option<ClauseRef> {
        (!self.is_deleted(clause)).then(|| ClauseRef(self.field(clause, CURSOR) as u32))
    }
}
