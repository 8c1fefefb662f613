// A browser runs no module from a folder on the disk, so there the page would stay blank. This plain script says why.

if (location.protocol === "file:") {
  const failure = document.getElementById("failure");
  failure.textContent =
    "A browser cannot run this page straight from a folder. Put the folder on a web host, or run " +
    "“python -m http.server --bind 127.0.0.1” in it and open the address which that prints.";
  failure.hidden = false;
}
