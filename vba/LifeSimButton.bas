Attribute VB_Name = "LifeSimButton"
' The Run button. The work is done in Python; this only starts it.
Option Explicit

Public Sub RunStudy()
    If Not StartPython("import lifesim_xl.excel.button as button; button.run()") Then
        Tell "The LifeSim add-in is not installed, so Excel cannot start Python." & vbLf & vbLf & _
             "Close Excel, and double-click LifeSimXL-setup.exe." & vbLf & vbLf & _
             "If you installed LifeSim XL with pip, close Excel and run:  lifesim-xl setup"
    End If
End Sub
