/**
 * Makes Hibernate ORM know the database without being told. Hibernate finds the resolver as a service, and the resolver
 * gives it the dialect. Nothing else loads these classes, so the driver runs without Hibernate.
 */
@NullMarked
package io.thermocline.jdbc.hibernate;

import org.jspecify.annotations.NullMarked;
