//! The parts of a zip archive whose members are packed as they come, without holding any of them whole.

use std::io::Write;

use flate2::write::DeflateEncoder;
use flate2::{Compression, Crc};

/// Version 2.0, no flags, deflate, and the earliest time and date that the format has.
const METHOD: [u16; 5] = [20, 0, 8, 0, 0x21];

/// One file of an archive, which is packed as it is written.
pub struct Member {
    name: &'static str,
    packer: DeflateEncoder<Vec<u8>>,
    checksum: Crc,
}

/// What goes around the members' packed data.
pub struct Frame {
    /// For each member: what comes before its data, and the last of that data.
    pub members: Vec<[Vec<u8>; 2]>,
    /// What ends the archive.
    pub directory: Vec<u8>,
}

fn put(out: &mut Vec<u8>, longs: &[u32], shorts: &[u16]) {
    out.extend(longs.iter().flat_map(|number| number.to_le_bytes()));
    out.extend(shorts.iter().flat_map(|number| number.to_le_bytes()));
}

impl Member {
    /// Sizes and offsets have 32 bits, so all members together must stay below this.
    pub const MOST_BYTES: u64 = 4_000_000_000;

    /// An empty member with this file name.
    pub fn new(name: &'static str) -> Self {
        Self { name, packer: DeflateEncoder::new(Vec::new(), Compression::fast()), checksum: Crc::new() }
    }

    /// Adds bytes to its end.
    pub fn write(&mut self, bytes: &[u8]) {
        self.checksum.update(bytes);
        self.packer.write_all(bytes).expect("writing to memory succeeds");
    }

    /// The bytes written so far, before packing.
    pub fn size(&self) -> u64 {
        self.packer.total_in()
    }

    /// The packed data since this was last asked.
    pub fn take(&mut self) -> Vec<u8> {
        std::mem::take(self.packer.get_mut())
    }
}

/// Ends the members, and gives what has to go around their data.
pub fn frame(members: &mut [Member]) -> Frame {
    let (mut frame, mut offset) = (Frame { members: Vec::new(), directory: Vec::new() }, 0);
    for member in &mut *members {
        member.packer.try_finish().expect("writing to memory succeeds");
        let (name, packed) = (member.name.as_bytes(), member.packer.total_out() as u32);
        let (mut about, mut header) = (Vec::new(), b"PK\x03\x04".to_vec());
        put(&mut about, &[], &METHOD);
        put(&mut about, &[member.checksum.sum(), packed, member.size() as u32], &[name.len() as u16, 0]);
        header.extend([&about, name].concat());
        // Between `about` and the offset: no comment, the first disk, and no attributes.
        frame
            .directory
            .extend([b"PK\x01\x02\x14\x00", &about[..], &[0; 10], &u32::to_le_bytes(offset), name].concat());
        offset += header.len() as u32 + packed;
        frame.members.push([header, member.take()]);
    }
    let (count, size) = (members.len() as u16, frame.directory.len() as u32);
    frame.directory.extend(b"PK\x05\x06");
    put(&mut frame.directory, &[0], &[count, count]);
    put(&mut frame.directory, &[size, offset], &[0]);
    frame
}
