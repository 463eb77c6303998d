package dev.undercurrent.serdes.internal.format.parquet;

import static java.util.Objects.requireNonNull;

import dev.undercurrent.serdes.internal.format.LogicalTypes;
import dev.undercurrent.serdes.internal.format.Tree;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.JulianFields;
import java.util.Locale;
import java.util.UUID;
import org.apache.parquet.column.Dictionary;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.Float16LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.UUIDLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;

/** Turns the values of one Parquet column into those of a {@link Tree}. */
final class CellConverter extends PrimitiveConverter {
    private final PrimitiveType type;
    private final @Nullable LogicalTypeAnnotation meaning;

    /** Avro's name for its type, if that is a kind of time. */
    private final @Nullable String timeType;

    private @Nullable Dictionary dictionary;

    /** The texts of the dictionary, each made when it is first needed. */
    private @Nullable Object[] entries = {};

    private Object cell = Tree.NULL;

    CellConverter(PrimitiveType type) {
        this.type = type;
        meaning = type.getLogicalTypeAnnotation();
        if (meaning instanceof TimestampLogicalTypeAnnotation stamp) {
            timeType = (stamp.isAdjustedToUTC() ? "" : "local-") + "timestamp-"
                    + stamp.getUnit().name().toLowerCase(Locale.ROOT);
        } else if (meaning instanceof TimeLogicalTypeAnnotation clock) {
            timeType = "time-" + clock.getUnit().name().toLowerCase(Locale.ROOT);
        } else {
            timeType = meaning instanceof DateLogicalTypeAnnotation ? "date" : null;
        }
    }

    /** The latest value. */
    Object cell() {
        return cell;
    }

    @Override
    public boolean hasDictionarySupport() {
        return type.getPrimitiveTypeName() == PrimitiveTypeName.BINARY;
    }

    @Override
    public void setDictionary(Dictionary given) {
        dictionary = given;
        entries = new Object[given.getMaxId() + 1];
    }

    @Override
    public void addValueFromDictionary(int id) {
        Object entry = entries[id];
        cell = entry != null ? entry : of(requireNonNull(dictionary).decodeToBinary(id));
        entries[id] = cell;
    }

    @Override
    public void addBoolean(boolean value) {
        cell = value;
    }

    @Override
    public void addDouble(double value) {
        cell = value;
    }

    @Override
    public void addFloat(float value) {
        cell = Tree.ofFloat(value);
    }

    @Override
    public void addInt(int value) {
        addLong(isUnsigned() ? Integer.toUnsignedLong(value) : value);
    }

    @Override
    public void addLong(long value) {
        if (timeType != null) {
            cell = LogicalTypes.time(timeType, value);
        } else if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
            cell = new Tree.Numeral(
                    BigDecimal.valueOf(value, decimal.getScale()).toString());
        } else {
            cell = new Tree.Numeral(isUnsigned() ? Long.toUnsignedString(value) : Long.toString(value));
        }
    }

    private boolean isUnsigned() {
        return meaning instanceof IntLogicalTypeAnnotation whole && !whole.isSigned();
    }

    @Override
    public void addBinary(Binary value) {
        cell = of(value);
    }

    private Object of(Binary value) {
        if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
            return new Tree.Numeral(new BigDecimal(new BigInteger(value.getBytes()), decimal.getScale()).toString());
        }
        if (meaning instanceof UUIDLogicalTypeAnnotation) {
            ByteBuffer bytes = value.toByteBuffer();
            return new UUID(bytes.getLong(), bytes.getLong()).toString();
        }
        if (meaning instanceof Float16LogicalTypeAnnotation) {
            return Double.valueOf(type.stringifier().stringify(value));
        }
        if (type.getPrimitiveTypeName() == PrimitiveTypeName.INT96) {
            // Spark and Impala write a time as the nanoseconds of its day in UTC, and then the Julian day.
            ByteBuffer bytes = value.toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
            long nanos = bytes.getLong();
            return LocalDate.EPOCH
                    .with(JulianFields.JULIAN_DAY, bytes.getInt())
                    .atStartOfDay()
                    .toInstant(ZoneOffset.UTC)
                    .plusNanos(nanos);
        }
        return value.toStringUsingUTF8();
    }
}
