/* Opening and exporting the HDR formats that GIMP 2.10 gets wrong.  */
#include "procedure.h"

#include "drawables.h"
#include "settings/settings.h"

#include <gexiv2/gexiv2.h>
#include <glib/gstdio.h>
#include <libgimp/gimpui.h>

/* Lower comes first; GIMP's own handlers have 0.  */
#define BEFORE_GIMPS (-10)
#define AFTER_GIMPS 10

typedef struct
{
  LatFormat format;
  const gchar *extensions, *magics, *mime_type;
  gint priority;
} Handler;

typedef struct
{
  gboolean xyze, flat;
} ExportSettings;

static const LatParam radiance_params[]
    = { LAT_PARAM (BOOL, ExportSettings, xyze, "xyze", .label = "XYZE",
                   .tooltip = "Store CIE XYZ, not RGB"),
        LAT_PARAM (BOOL, ExportSettings, flat, "flat", .label = "Flat",
                   .tooltip = "Store without run-length coding"),
        LAT_PARAM_END };

static const LatTable radiance_table
    = { .name = "radiance", .params = radiance_params, .size = sizeof (ExportSettings) };

/* A TIFF's first bytes do not tell LogLuv, so every TIFF comes here, and GIMP's own loader gets
 * back those that are not, dialog and all.  */
static gboolean
pass_to_gimp (const LatCall *call, GError **error)
{
  gint n_values;
  GimpParam *values = gimp_run_procedure2 ("file-tiff-load", &n_values, 3, call->arguments);
  const GimpPDBStatusType status = values[0].data.d_status;

  call->results[0].data.d_image = status == GIMP_PDB_SUCCESS ? values[1].data.d_image : -1;
  gimp_destroy_params (values, n_values);
  return status == GIMP_PDB_SUCCESS
         || lat_fail (error, status == GIMP_PDB_CANCEL ? LAT_ERROR_CANCELLED : LAT_ERROR_INPUT,
                      "%s", gimp_get_pdb_error ());
}

static gboolean
load (const LatCall *call, GError **error)
{
  const gboolean logluv = ((const Handler *) call->procedure->data)->format == LAT_FORMAT_LOGLUV;
  g_autofree gchar *path = lat_path_from_argument (lat_call_text (call, 1)),
                   *name = g_filename_display_basename (path);
  LatHeader header;
  LatStage stage;

  if (logluv)
    {
      lat_header_read (path, &header, NULL);
      if (header.format != LAT_FORMAT_LOGLUV)
        return pass_to_gimp (call, error);
    }
  gimp_progress_init (name);

  g_autoptr (LatPicture) picture = (logluv ? lat_logluv_load : lat_radiance_load) (path, error);
  const gint32 image = picture ? lat_image_new_with_layer (&picture->source, GIMP_RGB, FALSE, name,
                                                           lat_stage (&stage, 0.3, 1, NULL), error)
                               : -1;
  if (image < 0)
    return FALSE;
  if (logluv)
    {
      g_autoptr (GFile) file = g_file_new_for_path (path);
      g_autoptr (GError) has_none = NULL;

      lat_image_adopt_metadata (image, gimp_metadata_load_from_file (file, &has_none),
                                &picture->source);
    }
  gimp_image_set_filename (image, path);
  gimp_image_undo_enable (image);
  call->results[0].data.d_image = image;
  return TRUE;
}

static gboolean
write_drawable (gint32 drawable, const gchar *path, const LatExport *how, GError **error)
{
  g_autofree gchar *name = g_filename_display_basename (path);
  LatStage stage;

  gimp_progress_init (name);

  g_autoptr (LatPicture) picture
      = lat_drawable_read (drawable, NULL, lat_stage (&stage, 0, 0.4, NULL), error);
  return picture
         && lat_export (&picture->source, path, how, lat_stage (&stage, 0.4, 1, NULL), error);
}

/* The writers take metadata from a file, so the image's goes into a temporary one, a pixel large.
 */
static gchar *
save_metadata (gint32 image)
{
  g_autoptr (GObject) metadata = (GObject *) gimp_image_get_metadata (image);
  g_autoptr (LatPicture) dot = metadata ? lat_picture_new (1, 1, FALSE, lat_srgb (), NULL) : NULL;
  g_autofree gchar *path = dot ? gimp_temp_name ("png") : NULL;

  for (gint c = 0; dot && c < 3; c++)
    dot->rgb[c]->data[0] = 0;
  if (!dot
      || !lat_export (&dot->source, path, &(LatExport){ .format = LAT_FORMAT_PNG }, NULL, NULL))
    return NULL;
  gexiv2_metadata_save_file (GEXIV2_METADATA (metadata), path, NULL);
  return g_steal_pointer (&path);
}

static gboolean
save (const LatCall *call, GError **error)
{
  gint32 image = call->arguments[1].data.d_image, drawable = call->arguments[2].data.d_drawable;
  g_autofree gchar *path = lat_path_from_argument (lat_call_text (call, 3)),
                   *folded = g_ascii_strdown (path, -1);
  LatExport how = { .format = ((const Handler *) call->procedure->data)->format };
  GimpExportReturn flattened = GIMP_EXPORT_IGNORE;

  if (how.format == LAT_FORMAT_RGBE)
    {
      g_autoptr (LatSettings) settings = lat_settings_parse (
          &radiance_table, NULL,
          call->mode == GIMP_RUN_NONINTERACTIVE ? lat_call_text (call, 5) : "", error);

      if (!settings)
        return FALSE;
      how.flat = ((ExportSettings *) settings->values)->flat;
      if (((ExportSettings *) settings->values)->xyze || g_str_has_suffix (folded, ".xyze"))
        how.format = LAT_FORMAT_XYZE;
    }
  if (call->mode != GIMP_RUN_NONINTERACTIVE)
    {
      gimp_ui_init ("latitude", FALSE);
      flattened = gimp_export_image (
          &image, &drawable, "HDR",
          GIMP_EXPORT_CAN_HANDLE_RGB
              | (how.format == LAT_FORMAT_EXR ? GIMP_EXPORT_CAN_HANDLE_ALPHA : 0));
      if (flattened == GIMP_EXPORT_CANCEL)
        return lat_fail (error, LAT_ERROR_CANCELLED, "%s", _ ("Cancelled."));
    }

  g_autofree gchar *sidecar = save_metadata (call->arguments[1].data.d_image);
  how.tags_from = sidecar;

  const gboolean written = write_drawable (drawable, path, &how, error);
  if (sidecar)
    g_unlink (sidecar);
  if (flattened == GIMP_EXPORT_EXPORT)
    gimp_image_delete (image);
  return written;
}

static void
announce (const LatProcedure *procedure)
{
  const Handler *handler = procedure->data;

  if (procedure->run == load)
    gimp_register_magic_load_handler (procedure->name, handler->extensions, "", handler->magics);
  else
    gimp_register_save_handler (procedure->name, handler->extensions, "");
  gimp_register_file_handler_mime (procedure->name, handler->mime_type);
  gimp_register_file_handler_priority (procedure->name,
                                       procedure->run == load ? BEFORE_GIMPS : handler->priority);
}

static const Handler radiance
    = { LAT_FORMAT_RGBE, "hdr,rgbe,xyze", "0,string,#?RADIANCE,0,string,#?RGBE,0,string,#?",
        "image/vnd.radiance", BEFORE_GIMPS };
static const Handler logluv = { LAT_FORMAT_LOGLUV, "logluv,tif,tiff",
                                "0,string,II*\\0,0,string,MM\\0*", "image/tiff", AFTER_GIMPS };
static const Handler pfm
    = { LAT_FORMAT_PFM, "pfm", NULL, "image/x-portable-floatmap", BEFORE_GIMPS };
static const Handler exr = { LAT_FORMAT_EXR, "exr", NULL, "image/x-exr", BEFORE_GIMPS };

#define FILE_ARGUMENTS                                                                             \
  { GIMP_PDB_STRING, "filename", "The file's name" },                                              \
  {                                                                                                \
    GIMP_PDB_STRING, "raw-filename", "The name as it was entered"                                  \
  }
#define SAVE_ARGUMENTS                                                                             \
  LAT_RUN_MODE_ARGUMENT, { GIMP_PDB_IMAGE, "image", "The image" },                                 \
      { GIMP_PDB_DRAWABLE, "drawable", "The drawable to write" }, FILE_ARGUMENTS

static const GimpParamDef load_arguments[]
    = { LAT_RUN_MODE_ARGUMENT, FILE_ARGUMENTS, LAT_ARGUMENTS_END };
static const GimpParamDef load_results[]
    = { { GIMP_PDB_IMAGE, "image", "The new image" }, LAT_ARGUMENTS_END };
static const GimpParamDef save_arguments[] = { SAVE_ARGUMENTS, LAT_ARGUMENTS_END };
static const GimpParamDef radiance_arguments[]
    = { SAVE_ARGUMENTS,
        { GIMP_PDB_STRING, "options",
          "\"xyze=yes\" stores CIE XYZ, and \"flat=yes\" no runs; \"\" gives run-length RGBE" },
        LAT_ARGUMENTS_END };

const LatProcedure lat_radiance_load_procedure = {
  .name = "file-hdr-radiance-load",
  .blurb = "Open a Radiance RGBE or XYZE picture",
  .help = "Reads flat and run-length files, and honours EXPOSURE, COLORCORR, PRIMARIES and the "
          "orientation.",
  .menu_label = N_ ("Radiance HDR (Latitude)"),
  .arguments = load_arguments,
  .results = load_results,
  .run = load,
  .announce = announce,
  .data = &radiance,
};

const LatProcedure lat_radiance_save_procedure = {
  .name = "file-hdr-radiance-save",
  .blurb = "Export a Radiance RGBE or XYZE picture",
  .help = "Writes the drawable's linear light, labelled with its primaries. A name that ends in "
          ".xyze gives XYZE.",
  .menu_label = N_ ("Radiance HDR (Latitude)"),
  .image_types = "RGB*, GRAY*",
  .arguments = radiance_arguments,
  .run = save,
  .announce = announce,
  .data = &radiance,
};

const LatProcedure lat_logluv_load_procedure = {
  .name = "file-hdr-logluv-load",
  .blurb = "Open a LogLuv TIFF",
  .help
  = "Reads LogLuv and LogL files as linear float. Any other TIFF is passed to file-tiff-load.",
  .menu_label = N_ ("LogLuv TIFF (Latitude)"),
  .arguments = load_arguments,
  .results = load_results,
  .run = load,
  .announce = announce,
  .data = &logluv,
};

const LatProcedure lat_logluv_save_procedure = {
  .name = "file-hdr-logluv-save",
  .blurb = "Export a LogLuv TIFF",
  .help = "Writes 32-bit LogLuv. gimp-file-save chooses this for a name that ends in .logluv; .tif "
          "stays with GIMP's own exporter.",
  .menu_label = N_ ("LogLuv TIFF (Latitude)"),
  .image_types = "RGB*, GRAY*",
  .arguments = save_arguments,
  .run = save,
  .announce = announce,
  .data = &logluv,
};

const LatProcedure lat_pfm_save_procedure = {
  .name = "file-hdr-pfm-save",
  .blurb = "Export a portable float map",
  .help = "Writes the drawable's linear light as 32-bit floats, in sRGB's primaries.",
  .menu_label = N_ ("Portable float map (Latitude)"),
  .image_types = "RGB*, GRAY*",
  .arguments = save_arguments,
  .run = save,
  .announce = announce,
  .data = &pfm,
};

const LatProcedure lat_exr_save_procedure = {
  .name = "file-hdr-exr-save",
  .blurb = "Export an OpenEXR picture",
  .help = "Writes the drawable's linear light as 32-bit floats, labelled with its primaries and "
          "with the camera and lens.",
  .menu_label = N_ ("OpenEXR (Latitude)"),
  .image_types = "RGB*, GRAY*",
  .arguments = save_arguments,
  .run = save,
  .announce = announce,
  .data = &exr,
};
