package io.thermocline.cli;

import java.nio.charset.Charset;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads the value of {@code --encoding}. */
public final class EncodingName implements ITypeConverter<Charset> {
    @Override
    public Charset convert(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException _) {
            throw new TypeConversionException("'" + name + "' is not an encoding; try UTF-8, UTF-16LE or windows-1252");
        }
    }
}
