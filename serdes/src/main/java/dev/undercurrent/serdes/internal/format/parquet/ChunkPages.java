package dev.undercurrent.serdes.internal.format.parquet;

import com.github.luben.zstd.Zstd;
import dev.undercurrent.serdes.internal.text.InputException;
import io.airlift.compress.lz4.Lz4Decompressor;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Util;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.jspecify.annotations.Nullable;
import org.xerial.snappy.Snappy;

/** The pages of one column in one row group, read from the file as they are needed. The library's own reader would load the whole row group. */
final class ChunkPages implements PageReader {
    /** Writers aim at pages of 1 MB. A damaged header must not ask for the whole heap. */
    private static final int MAX_PAGE_BYTES = 128 << 20;

    private final FileChannel file;
    private final ColumnChunkMetaData chunk;
    private long position;

    /** The header whose page comes next, if it has been read already. */
    private @Nullable PageHeader ahead;

    ChunkPages(FileChannel file, ColumnChunkMetaData chunk) {
        this.file = file;
        this.chunk = chunk;
        position = chunk.getStartingPos();
    }

    @Override
    public long getTotalValueCount() {
        return chunk.getValueCount();
    }

    @Override
    public @Nullable DictionaryPage readDictionaryPage() {
        try {
            PageHeader header = nextHeader();
            if (header.type != PageType.DICTIONARY_PAGE) {
                ahead = header;
                return null;
            }
            return new DictionaryPage(
                    inflate(body(header), header.uncompressed_page_size),
                    header.dictionary_page_header.num_values,
                    Encoding.valueOf(header.dictionary_page_header.encoding.name()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public DataPage readPage() {
        try {
            while (true) {
                PageHeader header = nextHeader();
                byte[] body = body(header);
                if (header.type == PageType.DATA_PAGE) {
                    return firstVersion(header, body);
                }
                if (header.type == PageType.DATA_PAGE_V2) {
                    return secondVersion(header, body);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private DataPage firstVersion(PageHeader header, byte[] body) throws IOException {
        DataPageHeader own = header.data_page_header;
        return new DataPageV1(
                inflate(body, header.uncompressed_page_size),
                own.num_values,
                header.uncompressed_page_size,
                null,
                Encoding.valueOf(own.repetition_level_encoding.name()),
                Encoding.valueOf(own.definition_level_encoding.name()),
                Encoding.valueOf(own.encoding.name()));
    }

    /** Such a page starts with its levels, which are never compressed. */
    private DataPage secondVersion(PageHeader header, byte[] body) throws IOException {
        DataPageHeaderV2 own = header.data_page_header_v2;
        int repetition = own.repetition_levels_byte_length;
        int levels = repetition + own.definition_levels_byte_length;
        byte[] values = Arrays.copyOfRange(body, levels, body.length);
        return DataPageV2.uncompressed(
                own.num_rows,
                own.num_nulls,
                own.num_values,
                BytesInput.from(body, 0, repetition),
                BytesInput.from(body, repetition, levels - repetition),
                Encoding.valueOf(own.encoding.name()),
                own.is_compressed && values.length > 0
                        ? inflate(values, header.uncompressed_page_size - levels)
                        : BytesInput.from(values),
                null);
    }

    private PageHeader nextHeader() throws IOException {
        PageHeader header = ahead;
        ahead = null;
        if (header != null) {
            return header;
        }
        // The parser takes a byte at a time, so the bytes are buffered, and those that it has taken are counted.
        return Util.readPageHeader(
                new FilterInputStream(new BufferedInputStream(Channels.newInputStream(file.position(position)))) {
                    @Override
                    public int read(byte[] buffer, int offset, int length) throws IOException {
                        int count = super.read(buffer, offset, length);
                        position += Math.max(0, count);
                        return count;
                    }
                });
    }

    private byte[] body(PageHeader header) throws IOException {
        if (Math.max(header.compressed_page_size, header.uncompressed_page_size) > MAX_PAGE_BYTES) {
            throw new InputException("a page of it is damaged, or larger than " + (MAX_PAGE_BYTES >> 20) + " MB");
        }
        byte[] body = Channels.newInputStream(file.position(position)).readNBytes(header.compressed_page_size);
        position += body.length;
        CRC32 checksum = new CRC32();
        checksum.update(body);
        if (body.length < header.compressed_page_size
                || (header.isSetCrc() && header.crc != (int) checksum.getValue())) {
            throw new IOException("a page is cut short, or fails its checksum");
        }
        return body;
    }

    private BytesInput inflate(byte[] packed, int size) throws IOException {
        byte[] bytes = switch (chunk.getCodec()) {
            case UNCOMPRESSED -> packed;
            case SNAPPY -> Snappy.uncompressedLength(packed) == size ? Snappy.uncompress(packed) : new byte[0];
            case ZSTD -> Zstd.decompress(packed, size);
            case GZIP -> new GZIPInputStream(new ByteArrayInputStream(packed)).readNBytes(size);
            case LZ4_RAW -> {
                byte[] room = new byte[size];
                yield Arrays.copyOf(room, new Lz4Decompressor().decompress(packed, 0, packed.length, room, 0, size));
            }
            default ->
                throw new InputException("its compression " + chunk.getCodec()
                        + " is not supported: write it with snappy, zstd, gzip or lz4_raw");
        };
        if (bytes.length != size) {
            throw new IOException("a page has another size than its header says");
        }
        return BytesInput.from(bytes);
    }
}
