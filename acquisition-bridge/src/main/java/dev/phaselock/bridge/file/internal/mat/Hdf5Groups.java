package dev.phaselock.bridge.file.internal.mat;

import io.jhdf.Constants;
import io.jhdf.FractalHeap;
import io.jhdf.GroupSymbolTableNode;
import io.jhdf.LocalHeap;
import io.jhdf.ObjectHeader;
import io.jhdf.SymbolTableEntry;
import io.jhdf.Utils;
import io.jhdf.btree.BTreeV1;
import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.LinkNameForIndexedGroupRecord;
import io.jhdf.object.message.LinkInfoMessage;
import io.jhdf.object.message.LinkMessage;
import io.jhdf.object.message.SymbolTableMessage;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Lists a group through {@link Hdf5Storage}. The groups of jHDF read through its own storage, which
 * allocates whatever a damaged file claims.
 */
final class Hdf5Groups {
  private static final int CACHED_SOFT_LINK = 2;

  private Hdf5Groups() {}

  static boolean isGroup(ObjectHeader header) {
    return header.hasMessageOfType(SymbolTableMessage.class)
        || header.hasMessageOfType(LinkInfoMessage.class);
  }

  /** The address of each member. Links by name are left out, since they may lead to other files. */
  static Map<String, Long> members(Hdf5Storage storage, ObjectHeader group) {
    Map<String, Long> members = new TreeMap<>();
    for (SymbolTableMessage table : group.getMessagesOfType(SymbolTableMessage.class)) {
      ByteBuffer names = new LocalHeap(storage, table.getLocalHeapAddress()).getDataBuffer();
      for (long node :
          BTreeV1.createGroupBTree(storage, table.getBTreeAddress()).getChildAddresses()) {
        for (SymbolTableEntry entry :
            new GroupSymbolTableNode(storage, node).getSymbolTableEntries()) {
          if (entry.getCacheType() != CACHED_SOFT_LINK) {
            String name = Utils.readUntilNull(names.position(entry.getLinkNameOffset()));
            members.put(name, entry.getObjectHeaderAddress());
          }
        }
      }
    }
    for (LinkInfoMessage info : group.getMessagesOfType(LinkInfoMessage.class)) {
      for (LinkMessage link : links(storage, group, info)) {
        if (link.getLinkType() == LinkMessage.LinkType.HARD) {
          members.put(link.getLinkName(), link.getHardLinkAddress());
        }
      }
    }
    return members;
  }

  /** Since HDF5 1.8, a few links lie in the header, and more in a heap. */
  private static List<LinkMessage> links(
      Hdf5Storage storage, ObjectHeader group, LinkInfoMessage info) {
    if (info.getBTreeNameIndexAddress() == Constants.UNDEFINED_ADDRESS) {
      return group.getMessagesOfType(LinkMessage.class);
    }
    FractalHeap heap = new FractalHeap(storage, info.getFractalHeapAddress());
    return new BTreeV2<LinkNameForIndexedGroupRecord>(storage, info.getBTreeNameIndexAddress())
        .getRecords().stream()
            .map(entry -> LinkMessage.fromBuffer(heap.getId(entry.getId()), storage.superblock()))
            .toList();
  }
}
