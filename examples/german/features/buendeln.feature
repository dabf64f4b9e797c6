# language: de
Funktionalität: Bündeln mit esbuild

  Szenario: TypeScript wird zu JavaScript
    Angenommen eine Datei "src/gruß.ts" mit:
      """
      export const wort: string = "Hallo"
      """
    Wenn ich "esbuild src/gruß.ts --outfile=dist/gruß.js" ausführe
    Dann gelingt der Aufruf
    Und enthält die Datei "dist/gruß.js" den Text 'const wort = "Hallo"'

  Szenario: Nach einem Fehler bleibt nichts zurück
    Angenommen eine Datei "src/kaputt.ts" mit:
      """
      import "./fehlt"
      """
    Wenn ich "esbuild src/kaputt.ts --bundle --outfile=dist/kaputt.js" ausführe
    Dann scheitert der Aufruf mit 'Could not resolve "./fehlt"'
    Und gibt es die Datei "dist/kaputt.js" nicht
