// Starts Swagger UI on our document, in the reader's colour scheme.

const dark = matchMedia("(prefers-color-scheme: dark)");
const follow = () => document.documentElement.classList.toggle("dark-mode", dark.matches);
dark.addEventListener("change", follow);
follow();

const place = document.getElementById("swagger");
SwaggerUIBundle({
  domNode: place,
  url: place.dataset.document,
  validatorUrl: null, // the default is on another host
  deepLinking: true,
  defaultModelsExpandDepth: 0,
});
