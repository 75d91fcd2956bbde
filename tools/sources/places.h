/** Where the project's own data lies, found from the program so that a prefix can be moved. */
#pragma once

/** The folder of the factory chains. */
char *ts_factory_chains_folder(void);

/** The plugins' bundle. */
char *ts_bundle_folder(void);
