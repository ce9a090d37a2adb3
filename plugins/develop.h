/* The HDR Photo window, as both of its procedures open it.  */
#pragma once

#include "batch/batch.h"
#include "procedure.h"

/* Runs the window.  With a BATCH, which receives the counts, it opens as Batch HDR.  */
gboolean lat_open_photo_window (LatCall *call, LatBatch *batch, GError **error);
