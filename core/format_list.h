/* Every format, once. Each name stands for a NAME_format, a NAME_encoder and a NAME_repairer. */
#ifndef CORE_FORMAT_LIST_H
#define CORE_FORMAT_LIST_H

#define FOR_EACH_FORMAT(X) X(cdb) X(nabladb) X(cydb) X(dr4)

#endif
