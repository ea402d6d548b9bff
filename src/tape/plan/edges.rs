//! Where a run has met an edge that cannot be moved.

use std::collections::BTreeMap;

use super::Room;

/// The places at which a guard could not be given its room, each with the room that there was.
///
/// A segment's room covers its loops whether they run or not, so a loop that reaches past a wall
/// and never runs would fail the guard every time. A plan made with these notes starts a new
/// segment at each move that would cross the edge.
#[derive(Clone, Debug, Default)]
pub(in crate::tape) struct Edges(BTreeMap<u32, Room>);

impl Edges {
    /// Notes that there was only `room` at the op `pc`. Returns whether that is news.
    pub(in crate::tape) fn note(&mut self, pc: u32, room: Room) -> bool {
        let least = self.0.get(&pc).map_or(room, |earlier| earlier.each(room, u32::min));
        self.0.insert(pc, least) != Some(least)
    }

    pub(in crate::tape) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The notes, in the order of their ops.
    pub(in crate::tape) fn iter(&self) -> impl Iterator<Item = (u32, Room)> {
        self.0.iter().map(|(&pc, &room)| (pc, room))
    }
}
