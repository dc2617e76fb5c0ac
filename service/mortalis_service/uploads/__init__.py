"""From users' files and form fields to a method's requests.

`tables` reads the files; this package matches their columns to the fields of a method's schema.
Refusals are `InputError` and `TooLargeError`, whose field is the form field at fault.
"""

from mortalis_service.uploads.form import FORM_FIELDS, UploadedFile
from mortalis_service.uploads.previewing import preview
from mortalis_service.uploads.reading import Upload, file_fields, read_upload

__all__ = ["FORM_FIELDS", "Upload", "UploadedFile", "file_fields", "preview", "read_upload"]
