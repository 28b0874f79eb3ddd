package io.thermocline.jdbc;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Index;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.Lob;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OrderBy;
import jakarta.persistence.Table;
import jakarta.persistence.Version;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.type.SqlTypes;

/** The entities of the Hibernate tests. */
final class Shop {
    private Shop() {}

    enum Tier {
        BASIC,
        GOLD
    }

    @Entity(name = "Customer")
    @Table(indexes = @Index(name = "by_tier", columnList = "tier, joined desc"))
    static class Customer {
        @Id
        @GeneratedValue(strategy = GenerationType.IDENTITY)
        Long id;

        @Version
        int version;

        @Column(nullable = false, unique = true, length = 40)
        String name;

        @Enumerated(EnumType.STRING)
        Tier tier = Tier.BASIC;

        LocalDate joined;

        @OneToMany(mappedBy = "customer", cascade = CascadeType.ALL, orphanRemoval = true)
        @OrderBy("total")
        List<Purchase> purchases = new ArrayList<>();

        @ElementCollection
        @Column(nullable = false)
        Set<String> nicknames = new HashSet<>();

        Customer() {}

        Customer(String name) {
            this.name = name;
        }

        void buy(int total, Label... labels) {
            var purchase = new Purchase();
            purchase.customer = this;
            purchase.total = BigDecimal.valueOf(total);
            purchase.labels.addAll(List.of(labels));
            purchases.add(purchase);
        }
    }

    @Entity(name = "Purchase")
    static class Purchase {
        @Id
        @GeneratedValue
        Long id;

        @ManyToOne(optional = false, fetch = FetchType.LAZY)
        Customer customer;

        @Column(precision = 9, scale = 2)
        BigDecimal total;

        @ManyToMany(cascade = CascadeType.PERSIST)
        Set<Label> labels = new HashSet<>();
    }

    @Entity(name = "Label")
    @Inheritance(strategy = InheritanceType.JOINED)
    static class Label {
        @Id
        @GeneratedValue
        UUID id;

        String name;

        Label() {}

        Label(String name) {
            this.name = name;
        }
    }

    @Entity(name = "Discount")
    static class Discount extends Label {
        int percent;
    }

    @Entity(name = "Sample")
    static class Sample {
        @Id
        int id;

        boolean flag = true;
        byte tiny = -1;
        short small = 2;
        float single = 0.1f;
        double precise = 0.1;
        char letter = 'é';
        BigInteger huge = BigInteger.TEN.pow(30);
        byte[] bytes = {1, 2};
        Tier ordinal = Tier.GOLD;
        LocalTime opening = LocalTime.of(9, 30);
        LocalDateTime planned = LocalDateTime.of(2026, 1, 31, 9, 30, 0, 123_456_000);
        Instant happened = Instant.parse("2026-01-31T09:30:00.123456Z");
        OffsetDateTime reported = happened.atOffset(ZoneOffset.UTC);
        Duration taken = Duration.ofNanos(1_234_567_891);

        @JdbcTypeCode(SqlTypes.INTERVAL_SECOND)
        Duration waited = Duration.ofSeconds(90);

        @JdbcTypeCode(SqlTypes.JSON)
        String document = "{\"a\": 1}";

        String[] words = {"a", "b c"};
        String absent;
    }

    @Entity(name = "Attachment")
    static class Attachment {
        @Id
        int id;

        @Lob
        String body = "é".repeat(100_000);

        @Lob
        byte[] content = new byte[100_000];
    }
}
