/** Internal. Trusted. The meaning of SQL, as NRC over sets of rows that carry an identity. */
@NullMarked
package beth.rewrite.encode;

import org.jspecify.annotations.NullMarked;
