#ifndef FAIRDRAW_BOUNDARY_H
#define FAIRDRAW_BOUNDARY_H

void fairdraw_boundary_init(void);

#endif
