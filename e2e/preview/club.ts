// A framed club site of the late 1990s, for the tests of the pane here and in VS Code.

export const club = {
  'club.hei': `<TITLE>Anglers</TITLE>
<FRAMESET COLS="150,*"><FRAME NAME="menu" SRC="menu.hei"><FRAME NAME="main" SRC="welcome.hei"></FRAMESET>`,
  'menu.hei': `<BASE TARGET="main">
<SCRIPT>function show(page) { top.frames[1].location.href = page }</SCRIPT>
<BODY BGCOLOR="#ccddcc"><H3>Anglers</H3>
<A HREF="catches.hei">Catches</A><BR>
<A HREF="leave.hei" TARGET="main">Leave</A><BR>
<A HREF="rules.txt">Rules</A><BR>
<A HREF="rules.txt" TARGET="_top">Rules alone</A><BR>
<A HREF="catches.hei" TARGET="_blank">Print view</A><BR>
<A HREF="#" TARGET="_self" onClick="parent.main.location = 'welcome.hei?n=1'; return false">By parent</A><BR>
<A HREF="javascript:show('welcome.hei?n=2')" TARGET="_self">By top</A><BR>
<A HREF="#" TARGET="_self" onClick="parent.main.document.location = 'welcome.hei?n=3'">By document</A><BR>
<A HREF="#" TARGET="_self" onClick="window.open('map.hei', 'map', 'width=300,height=200'); return false">Map</A><BR>
<A HREF="http://example.org/fish?a=1%262">Association</A>
<FORM ACTION="thanks.hei" METHOD="post"><INPUT NAME="name" SIZE=8><INPUT TYPE="submit" NAME="submit" VALUE="Join"></FORM>`,
  'welcome.hei': '<H1>Welcome<if !isempty(ff.n)> <? ff.n></if></H1>',
  'catches.hei': '<H1>Catches</H1>',
  'leave.hei': `<H1>Leave the club</H1>
<FORM ACTION="thanks.hei" METHOD="post" onSubmit="return confirm('Really leave?')">
<INPUT NAME="name" VALUE="Kim"><INPUT TYPE="submit" VALUE="Send"></FORM>
<BUTTON onClick="alert('Hello'); this.innerText = 'Rod: ' + prompt('Which rod?', 'cane')">Ask</BUTTON>`,
  'thanks.hei': '<H1>Thank you, <? ff.name></H1>',
  'map.hei': `<TITLE>Map</TITLE><H1>The pond</H1>
<A HREF="javascript:opener.parent.main.location = 'catches.hei'; self.close()">Done</A>`,
  'search.hei': `<BODY onLoad="document.f.q.focus(); document.f.q.select(); window.focus()">
<SCRIPT>if (top != self) top.location = self.location; document.write('<H1>Search</H1>')</SCRIPT>
<FORM NAME="f"><INPUT NAME="q" AUTOFOCUS></FORM>`,
  'rules.txt': 'No dynamite.',
};
